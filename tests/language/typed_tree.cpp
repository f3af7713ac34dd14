#include "language/expansion/model.hpp"
#include "language/syntax/parser.hpp"
#include "language/typed/type_checker.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

namespace typed = language::typed;

/// A typed tree with the text that it points into.
struct Checked {
  explicit Checked(const std::string& text)
      : stream(open_memory(text), "game"),
        source(stream, 1, budget),
        tree(typed::check_types(language::syntax::read_model({source, rules, budget}), source, budget)) {}

  Budget budget;
  language::SymbolRules rules;
  TextStream stream;
  Source source;
  typed::Model tree;
};

const std::string typed_preamble =
    "param N: int = 0\nparam B: bool = true\nvar x, a[N]: int\nvar r[N]: real\nvar m: {on, off}\n";

/// The type of `expression`, as the value of a `let` in a move.
std::string checked_type(const std::string& expression, const std::string& definitions = "") {
  const Checked checked(typed_preamble + definitions + "\nplayer0 go { let v = " + expression + " }");
  const typed::Type& type = std::get<typed::Binding>(checked.tree.moves.at(0).body.at(0).action).value.type;
  return type.describe() + (type.may_be_integer ? " or an integer" : "");
}

}  // namespace

TEST_CASE("the typed tree keeps arrays, loops and quantifiers, with their positions") {
  const std::string text =
      "param N: int = 1000000000000\nvar a[N]: 0..N\nsafe forall i < N: a[i] <= i\n"
      "player0 go(k: 0..1) { for j in 1..N { let d = j * k; a[j - 1] += d } }";
  const Checked checked(text);
  const typed::Model& tree = checked.tree;
  using Kind = typed::Expression::Kind;
  CHECK(tree.variables.at(0).sizes.at(0).kind == Kind::parameter);
  CHECK(tree.variables.at(1).is_argument);

  const typed::Expression& safe = tree.safe.at(0);
  CHECK(safe.kind == Kind::forall);
  const typed::Expression& comparison = safe.operands.at(0);
  CHECK(comparison.operators.at(0).kind == typed::Operator::Kind::at_most);
  const typed::Expression& element = comparison.operands.at(0);
  CHECK(element.kind == Kind::variable);
  CHECK(element.type == typed::Type::integer());
  CHECK(element.token.offset == text.find("a[i]"));
  CHECK(element.operands.at(0).kind == Kind::local);
  CHECK(element.operands.at(0).index == safe.ranges.at(0).slot);

  const auto& loop = std::get<typed::Loop>(tree.moves.at(0).body.at(0).action);
  const auto& assignment = std::get<typed::Assignment>(loop.body.at(1).action);
  CHECK(assignment.kind == typed::Assignment::Kind::add);
  CHECK(assignment.value.index == std::get<typed::Binding>(loop.body.at(0).action).slot);
  CHECK(assignment.value.index != loop.ranges.at(0).slot);
}

TEST_CASE("one typed tree expands to a game of each size") {
  Checked checked(typed_preamble + "safe forall i < N: a[i] <= r[i]");
  std::vector<std::string> warnings;
  for (const std::size_t size : {3U, 0U, 7U}) {
    const model::Game game = language::expand_model(checked.tree, {{"N", std::to_string(size)}},
                                                    checked.source, warnings, checked.budget);
    CHECK(game.state.size() == (2 * size) + 3);
  }
}

TEST_CASE("expressions have their types whatever the parameters") {
  CHECK(checked_type("a[x] / N + 1e3") == "an integer");
  CHECK(checked_type("max(x, r[0])") == "a real number");
  CHECK(checked_type("1e-3") == "a real number");
  CHECK(checked_type("exists i < N: a[i] > 0") == "a condition");
  CHECK(checked_type("if B then on else m") == "a case of {on, off}");
  CHECK(checked_type("turn") == "a case of {player0, player1}");
  CHECK(checked_type("sum(i < N: r[i])") == "a real number or an integer");
  CHECK(checked_type("if B then 1 else on") == "a value whose type depends on a condition");
  CHECK(checked_type("if B then 1 else unknown") == "an integer");
  CHECK(checked_type("x + true") == "no value");
}

TEST_CASE("a definition has a type for each use, also if it is recursive") {
  const std::string definitions =
      "let twice(v) = 2 * v\nlet fib(n) = if n < 2 then n else fib(n - 1) + fib(n - 2)\n"
      "let even(n) = if n == 0 then true else odd(n - 1)\nlet odd(n) = if n == 0 then false else even(n - "
      "1)\n"
      "let half(n, v) = if n == 0 then v else half(n - 1, v / 2.0)";
  CHECK(checked_type("twice(twice(x))", definitions) == "an integer");
  CHECK(checked_type("twice(twice(x) + 0.5)", definitions) == "a real number");
  CHECK(checked_type("fib(N)", definitions) == "an integer");
  CHECK(checked_type("odd(N)", definitions) == "a condition");
  CHECK(checked_type("half(N, 1)", definitions) == "a real number or an integer");
  CHECK(parse_error(definitions +
                    "\nassume fib(10) == 55 and odd(7) and half(2, 1) == 0.25\nvar x: int\nsafe true") ==
        "no error");
}

TEST_CASE("checking stays small on definitions that expansion never reaches") {
  std::string chain = "let d0 = 1\n";
  constexpr int length = 20'000;
  for (int i = 1; i <= length; ++i)
    chain += "let d" + std::to_string(i) + " = d" + std::to_string(i - 1) + "\n";
  CHECK(checked_type("d" + std::to_string(length), chain) == "an integer");

  // Each call shifts the types of twelve arguments, so there are 4096 lists of them.
  const std::string rest = "b, c, d, e, f, g, h, i, j, k, l";
  const Checked checked("let go(a, " + rest + ") = if true then a else go(" + rest + ", 1) + go(" + rest +
                        ", 1.5)\nvar x: int\nsafe x < go(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1)");
  CHECK(checked.tree.functions.size() < 100);
}

TEST_CASE("a fault is an error only where the parameters let expansion reach it") {
  // Each is fine for N = 0, and has this error for N = 1.
  const std::map<std::string, std::string> cases = {
      {"safe forall i < N: y > 0", "6:20: 'y' is not declared"},
      {"safe N > 0 -> x", "6:15: expected a condition, but this is an integer"},
      {"safe forall x < N: true", "6:13: 'x' is already declared"},
      {"safe if N == 0 then true else 1", "6:6: expected a condition, but this is an integer"},
      {"safe (if N == 0 then on else 1) == m",
       "has an integer on one side and a case of {on, off} on the other"},
      {"safe (if N == 0 then 1 else on) < (if N == 0 then 2 else off)", "'<' compares numbers"},
      {"safe sum(i < N: r[i]) % 2 == 0", "'%' takes integers"},
      {"let f(v) = v\nsafe N == 0 or f(1, 2)", "'f' takes 1 argument, not 2"},
      {"safe true\nplayer0 go { x = sum(i < N: r[i]) }", "expected an integer, but this is a real number"},
      {"safe true\nplayer0 go { for i < N { N = 1 } }", "'N' cannot be assigned to"},
      {"safe true\nplayer0 go { if N > 0 { let x = 1 } }", "'x' is already declared"},
      {"safe true\nplayer0 go when N > 0 { m += 1 }", "'+=' takes numbers"}};
  for (const auto& [lines, message] : cases) {
    CAPTURE(lines);
    CHECK(parse_error(typed_preamble + lines) == "no error");
    CHECK_THAT(parse_error(typed_preamble + lines, {{"N", "1"}}), contains(message));
  }
}

TEST_CASE("a constant condition decides whether a division rounds") {
  const std::string text = typed_preamble + "assume (if B then 1 else 1.0) / 2 == 0\nsafe true";
  CHECK(parse_error(text) == "no error");
  CHECK_THAT(parse_error(text, {{"B", "false"}}), contains("this assumption does not hold"));
}

TEST_CASE("a definition sees the names that exist where it is used") {
  const std::string early = "let size = sum(i < 2: 1)\nvar a[size], i: int\n";
  CHECK(parse_error(early + "safe true") == "no error");
  CHECK_THAT(parse_error(early + "safe size > 0"), contains("'i' is already declared"));
  CHECK_THAT(parse_error("let size = N\nvar a[size]: int\nparam N: int = 1"),
             contains("'N' is not declared"));
}

}  // namespace haven::test
