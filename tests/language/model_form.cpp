#include "support/test.hpp"

namespace haven::test {
namespace {

/// Whether `claim` holds after `statements` have run once from all zeros.
bool leads_to(const std::string& statements, const std::string& claim) {
  const Game game = parse(
      "param N: int = 3\nvar x, a[N], g[2][N]: int\nvar r: real\nvar done: bool\nlet twice(v) = 2 * v + x - "
      "x\n"
      "init x == 0 and r == 0 and not done and forall i < N: a[i] == 0 and g[0][i] == 0 and g[1][i] == 0\n"
      "turn player0\nplayer0 go(k: 1..1) when not done {\n" +
      statements + "\ndone = true }\nreach done and (" + claim + ")");
  return solve_with(game, "explicit").winner == 0;
}

const std::string preamble = "param N: int = 3\nvar x, y: 0..N\nvar a[N]: bool\nvar r: real\n";

}  // namespace

TEST_CASE("statements and expressions mean what they say") {
  CHECK(leads_to("x = 2; a[0] = x + 1", "a[0] == 3"));
  CHECK_FALSE(leads_to("x = 2", "x == 3"));
  CHECK(leads_to("x = -7 / 2; a[0] = -7 % 2; a[1] = 7 / -2; a[2] = 7 % -2",
                 "x == -4 and a[0] == 1 and a[1] == -3 and a[2] == 1"));
  CHECK(leads_to("r = 7.0 / 2 - 1", "r == 2.5"));
  CHECK(leads_to("for i < N, j in 0..i { a[i] += j }", "sum(i < N: a[i]) == 4"));
  CHECK(leads_to(
      "x += 1; x += 2; if r == 0 { x += x; a[1] += 1 } else { x -= 9 }; x -= a[k]; a[0] += 1; a[0] = 7",
      "x == 5 and a[0] == 7"));
  CHECK(leads_to("g[k][k + 1] = 5; x = g[1][2 * k]", "x == 5 and g[0][2] == 0"));
  CHECK(leads_to("if x > 0 { x = 1 } else if k == 1 { let t = twice(k); x = t } else { x = 3 }", "x == 2"));
  CHECK(leads_to("x = max(-4, abs(-3), k) - min(k, 0)", "2 < x <= 3 != 4"));
  CHECK(leads_to("", "forall i < N: i + 1 < N -> a[i + 1] == 0"));
  CHECK(leads_to("", "not exists i in 1..0: true"));
}

TEST_CASE("faults in a model are named in the user's terms") {
  CHECK(parse_error(preamble + "safe r * r < 4") ==
        "game:5:8: this is a product of two variables, and arithmetic must be linear\n"
        "  safe r * r < 4\n"
        "         ^\n"
        "  hint: it is fine if ranges and guards leave one factor at most 256 values");
  const std::map<std::string, std::string> cases = {
      {"safe a[N]", "5:8: index out of range: this is 3, and 'a' has the indices 0 to 2"},
      {"safe a[x]", "5:8: index out of range: this can be 3"},
      {"safe a", "'a' takes 1 index"},
      {"safe xx > 0", "did you mean 'x'?"},
      {"safe x = 0", "to compare, write '=='"},
      {"safe x + 1", "expected a condition, but this is an integer"},
      {"safe x + a[0] > 0", "expected a number, but this is a condition"},
      {"safe r < 1 / 2", "a division of integers rounds down"},
      {"safe r < x / 2", "a division of integers rounds down"},
      {"var z: int = 0", "initial values go in"},
      {"safe true // always", "a comment starts with"},
      {"safe x / (N - 3) > 0", "divides by zero"},
      {"safe r % 2 == 0", "'%' takes integers"},
      {"safe x <\ninit true", "5:9: expected an expression"},
      {"safe forall i < x: true", "depends on a variable"},
      {"safe true\nplayer0 go { x = r }", "expected an integer, but this is a real number"},
      {"safe true\nplayer0 go { N = 1 }", "'N' cannot be assigned to"},
      {"safe true\nplayer0 go { x = 1\nplayer1 go {}", "expected a statement or '}'"},
      {"guarantee G F x == 0", "write 'always', 'eventually' and 'next'"},
      {"assume GF x == 0", "write 'always', 'eventually' and 'next'"},
      {"safe x in 0..4", "write 0 <= x <= 4"},
      {"safe (x ∈ 0..4)", "write 0 <= x <= 4"},
      {"safe x^2 <= 4", "bound abs(x)"},
      {"var x: int", "'x' is already declared"},
      {"var z: itn", "did you mean 'int'?"},
      {"var z: 1..0", "is empty"},
      {"assume N > 3", "this assumption does not hold for N = 3"},
      {"let f(v) = f(v)\nsafe f(true)", "does one use itself?"},
      {"var big[1000000000]: int", "more variables than the limit"},
      {"safe forall i < 1000000000: x != i", "expands past the limit"},
      {"safe " + std::string(10000, '(') + "true", "nested deeper than the limit"},
      {"init true", "the game has no objective"}};
  for (const auto& [lines, message] : cases) CHECK_THAT(parse_error(preamble + lines), contains(message));
  CHECK(parse_error(preamble + "safe x + y < N -> a[x + y]") == "no error");
  CHECK_THAT(parse_error(preamble, {{"N", "2.5"}}), contains("-p N: N takes an integer, not '2.5'"));
  CHECK_THAT(parse_error(preamble, {{"n", "2"}}), contains("no such parameter; it has N; did you mean 'N'?"));
}

TEST_CASE("an empty initial set is a warning") {
  const Game game = parse(preamble + "turn player0\nplayer0 stay {}\ninit x + y > 2 * N\nsafe false");
  CHECK_THAT(game.warnings().at(0), contains("no initial vertex"));
  CHECK(solve_with(game).winner == 0);
}

TEST_CASE("faults in .rpg files are reported where they are") {
  const std::string head = "type Safety\ninput d Int\noutput x Int\nloc a 1\ninit a\n";
  const std::map<std::string, std::string> cases = {
      {"trans a b", "6:9: 'b' is not a location"},
      {"trans a sys (((d 1)) a)", "'d' is not an output"},
      {"trans a sys (((x (* x d))) a)", "6:19: '*' has a product of two variables"},
      {"trans a sys (((x 0.5)) a)", "does not have the sort of 'x'"},
      {"trans a if (+ x 1) then a else a", "expected a condition"},
      {"trans a if (< x", "but the input ends"}};
  for (const auto& [lines, message] : cases) CHECK_THAT(parse_error(head + lines), contains(message));
}

}  // namespace haven::test
