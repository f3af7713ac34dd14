// Text as people type and paste it: symbols, spaces, semicolons, numbers and comments.
#include <fmt/core.h>
#include "base/text.hpp"
#include "haven/convert.hpp"
#include "support/same_game.hpp"

namespace haven::test {
namespace {

std::string with_spaces(const std::string& text, const std::string& space) {
  std::string replaced;
  for (const char c : text) replaced += c == ' ' ? space : std::string(1, c);
  return replaced;
}

const std::string plain_model =
    "var x, y: -3..3\ninit x == 0 and y != 1\nsafe x <= 2 -> not (y >= 2 * x - 1 or y < -1)\n"
    "safe forall i in 1..2: x != i\nplayer0 a when x >= 0 { x -= 1 }\nplayer1 b { y = -y }\n";
const std::string plain_graph =
    "player0 a, b\nplayer1 bad\na -> b, bad\nb -> a\nlabel l: a or b\ninit a\nsafe not bad and l\n";
const std::string plain_words =
    "alphabet a, b\nplayer0 a*\nplayer1 b+\ninit a | a a\nmove a* a:_\nsafe (not a a a) & (a* - a a a a)\n";

}  // namespace

TEST_CASE("mathematical symbols mean what they say") {
  CHECK(written_out("var x, y: −3..3\ninit x == 0∧y≠1\nsafe x≤2→¬(y≥2×x−1 ∨ y < −1)\n"
                    "safe ∀i∈1..2: x≠i\nplayer0 a when x≥0 { x −= 1 }\nplayer1 b { y = −y }\n") ==
        written_out(plain_model));
  CHECK(
      written_out("player0 a, b\nplayer1 bad\na→b, bad\nb −go→ a\nlabel l: a∨b\ninit a\nsafe ¬bad\n∧ l\n") ==
      written_out(plain_graph));
  CHECK(written_out("alphabet a, b\nplayer0 a*\nplayer1 b+\ninit a∨a a\nmove a* a:_\n"
                    "safe (¬a a a) ∧ (a* − a a a a)\n") == written_out(plain_words));
  CHECK(parse("input → input\nplayer0 input\ninit input").kind() == "graph");
  CHECK(join(evaluate(parse(plain_graph), "¬bad∧(a→<>bad)∧¬b")) == "a");
  CHECK_THAT(parse_error("var x: int\nsafe x ≤ ≥ 1"), contains("2:10: expected an expression, found '≥'"));
  CHECK_THAT(parse_error("var x: int\nsafe x≤y"), contains("2:8: 'y' is not declared"));
}

TEST_CASE("every kind of space separates tokens") {
  const std::string space = GENERATE("\u2009", "\u2003", "\u3000", "\u205F", " \u2060");
  for (const std::string& text : {plain_model, plain_graph, plain_words}) {
    CHECK(written_out(with_spaces(text, space)) == written_out(text));
    CHECK(written_out(fmt::format("{0}{1}{0}", space, text)) == written_out(text));
  }
  CHECK(join(evaluate(parse(plain_graph), with_spaces("not a and l ", space))) == "b");
}

TEST_CASE("a declared name keeps the symbols that it holds") {
  const Game graph = parse("player0 a, ¬a, \"b∧c\", d\u2009e\na -x→y-> ¬a\n¬a -> ¬a\ninit a\nsafe a, ¬a");
  CHECK(solve(graph).winner == 0);
  CHECK(join(evaluate(graph, "¬a")) == "¬a");
  CHECK(join(evaluate(graph, "d\u2009e")) == "d\u2009e");
  CHECK(join(evaluate(graph, "¬¬a∧<x→y>true∨b∧c")) == "a, b∧c");
  CHECK(solve_with(parse("alphabet →, ∧\nplayer0 →*\ninit →\nmove → _:→*\nsafe not ∧")).winner == 0);
  // Here w×h is a variable of its own, while the other symbols are operators.
  const std::string model = "var w, h, w×h: 0..9\ninit w == 2 ∧ h == 3 ∧ w×h == 1\nturn player0\n";
  CHECK(
      solve_with(parse(model + "player0 go(k−1: 0..min(h−h, 1)) { w×h = 1 + k−1 }\nsafe w×h≤2×w−3")).winner ==
      0);
  CHECK(solve_with(parse(model + "player0 go {}\nsafe w×h≥2×w−2")).winner == 1);
}

TEST_CASE("curly quotes get a hint") {
  const auto hint = contains("curly quotes");
  CHECK_THAT(parse_error("player0 “a b”"), hint);
  CHECK_THAT(parse_error("player0 \"a\"\ninit a\nlabel l: ‘a’"), hint);
  CHECK_THAT(parse_error("player0 “a”\ninit a"), contains("on line 1, curly quotes"));
  CHECK_THAT(parse_error("alphabet a\ninit „a“"), hint);
  CHECK_THAT(parse_error("0 0 0 0 “a”;"), contains("curly"));
  CHECK_THAT(parse_error("param N: int = 1\n" + plain_graph, {{"‘N", "2’"}}), hint);
  CHECK_THAT(error_of([] { evaluate(parse(plain_graph), "“not bad”"); }), hint);
  CHECK_THAT(parse_error("player0 a\ninit b # “b”"), !hint);
}

TEST_CASE("a semicolon ends a statement in every form") {
  for (const std::string& text : {plain_model, plain_graph, plain_words}) {
    const std::string lines = "param N: int = 1\nassume N > 0\n" + text;
    for (const std::string ending : {";\n", "; "}) {
      std::string ended;
      for (const char c : lines) ended += c == '\n' ? ending : std::string(1, c);
      CHECK(written_out(ended) == written_out(lines));
    }
    CHECK_THAT(parse_error(text + "; safe false"), contains("a comment starts with '#'"));
  }
  CHECK(solve(parse("player0 a; player1; a -> a; init a; automaton max { p: 1 -> q; q: 2 -> p; };")).winner ==
        0);
  CHECK(parse("player0 go { x = 1; move = 2 }\nvar x, move: int\nsafe true").kind() == "model");
}

TEST_CASE("safe lines must all hold in every form") {
  const std::string graph = "player0 a, b, c\na -> a\ninit a\n";
  CHECK(written_out(graph + "safe not b\nsafe a, b, c\nsafe not c") == written_out(graph + "safe a"));
  CHECK_THAT(parse_error(graph + "safe a\nbuchi a\nreach a"), contains("only 'safe' lines add up"));
  const std::string words = "alphabet a\nplayer0 a*\ninit a a\nmove a*\n";
  CHECK(written_out(words + "safe a{1,}\nsafe a{0,5}\nsafe (a a)*") ==
        written_out(words + "safe a a | a{4}"));
}

TEST_CASE("numbers may be written in the usual ways") {
  const auto game = [](const std::string& value) {
    return "param D: real = " + value + "\nparam B: bool = false\nvar x: real\nsafe x <= D or B\n";
  };
  const std::map<std::string, std::string> spellings = {{".5", "0.5"},    {"5.", "5"},       {"1e3", "1000"},
                                                        {"−1", "-1"},     {"1e-3", "0.001"}, {"2.5E+1", "25"},
                                                        {"1.e−1", "0.1"}, {"1.5/2", "0.75"}};
  for (const auto& [spelling, value] : spellings) {
    CAPTURE(spelling);
    CHECK(written_out(game(spelling)) == written_out(game(value)));
    CHECK(written_out(game("0"), {{"D", spelling}}) == written_out(game(value)));
  }
  CHECK(written_out(game("0"), {{"D ", "\u00A04 "}, {"B", "FALSE"}}) == written_out(game("4")));
  CHECK(written_out(game("0"), {{"B", "TRUE"}}) == written_out(game("0"), {{"B", "true"}}));
  CHECK(parse_error("param N: int = 1e2\nvar a[N]: 0..1e3\nsafe true", {{"N", "1.5e1"}}) == "no error");
  CHECK_THAT(parse_error(game("0"), {{"D", "1,5"}}), contains("no comma"));
  CHECK_THAT(parse_error(game("0"), {{"D", "1"}, {"D ", "2"}}), contains("twice"));
  CHECK_THAT(parse_error(game("2e")), contains("'2e' is not a number"));
  for (const std::string& huge :
       {std::string("1e99999999999999999999999"), std::string("1e-100001"), std::string(100'001, '7')}) {
    CHECK_THAT(parse_error(game(huge)), contains("limit of 100000 digits"));
    CHECK_THAT(parse_error(game("0"), {{"D", huge}}), contains("limit of 100000 digits"));
    CHECK_THAT(parse_error("type Safety\noutput x Real\nloc a 1\ninit a\ntrans a sys (((x " + huge + ")) a)"),
               contains("limit of 100000 digits"));
  }
}

TEST_CASE("outside expressions, what looks like an exponent is still names and operators") {
  CHECK(join(evaluate(parse("player0 1e, 1e3\n1e-3->1e3"), "<3>1e3")) == "1e");
  CHECK(written_out("alphabet 1e, 5\nplayer0 .*\ninit 1e-5\nsafe .5") ==
        written_out("alphabet 1e, 5\nplayer0 .*\ninit 1e\nsafe . 5"));
}

TEST_CASE("an .rpg variable may be named like a number with an exponent") {
  const auto game = [](const std::string& name) {
    return "type Safety\ninput " + name + " Bool\nloc a 1\ninit a\ntrans a if " + name + " then a else a";
  };
  for (const std::string name : {"1e3", ".5", "5."}) CHECK(parse_error(game(name)) == "no error");
  for (const std::string name : {"3", "-1.5", "7/3"})
    CHECK_THAT(parse_error(game(name)), contains("cannot name"));
}

TEST_CASE("a comment in another style does not change the format") {
  struct Sample {
    std::string text;
    std::vector<std::string> own;
    std::string advice;
  };
  const std::string block = " { init: p; accepting: p; }\n";
  const std::vector<Sample> samples = {
      {plain_model, {"# a"}, "starts with '#'"},
      {plain_words, {"# a"}, "starts with '#'"},
      {"a -> a\nplayer0 a\n", {"# a"}, "starts with '#'"},
      {"safe {a}\nplayer0 a\n", {"# a"}, "starts with '#'"},
      {"parity 1;\n0 0 0 0;\n", {}, "PGSolver file has no comments"},
      {"aag 1 1 0 1 0\n2\n2\n", {}, "AIGER file has comments only at its end"},
      {"type Safety\nloc a 1\ninit a\ntrans a a\n", {"; a"}, "starts with ';'"},
      {"Initial" + block + "Transition" + block + "Safe" + block + "P0" + block + "P1" + block,
       {"// a", "/* a\nb */"},
       "starts with '//'"}};
  for (const auto& [text, own, advice] : samples) {
    CHECK(parse_error(text) == "no error");
    for (const std::string comment : {"# a", "// a", "/* a\nb */", "; a", "% a", "-- a", "c a"}) {
      CAPTURE(text, comment);
      const bool is_own = std::ranges::count(own, comment) > 0;
      CHECK_THAT(parse_error(fmt::format("\n{}\n{}", comment, text)), contains(is_own ? "no error" : advice));
      if (text.starts_with("aag") || comment == "c a" || (comment == "; a" && text.starts_with("parity")))
        continue;
      CHECK_THAT(parse_error(text + comment + "\n"), contains(is_own ? "no error" : advice));
    }
  }
  CHECK_THAT(parse_error("player0 a // the first"), contains("starts with '#'"));
}

}  // namespace haven::test
