// The words of tables and formulas are not reserved, so they can name anything.
#include <fmt/core.h>

#include "support/same_game.hpp"

namespace haven::test {
namespace {

std::string with_name(std::string text, const std::string& name) {
  for (std::size_t at = 0; (at = text.find('@', at)) != std::string::npos;) text.replace(at, 1, name);
  return text;
}

/// So that two games differ only in the name, which stands as `@`.
std::string written_without(const std::string& pattern, const std::string& name) {
  std::string text = written_out(with_name(pattern, name));
  for (std::size_t at = 0; (at = text.find(name, at)) != std::string::npos;)
    text.replace(at, name.size(), "@");
  return text;
}

}  // namespace

TEST_CASE("a file that uses the words of tables and formulas as names keeps its meaning") {
  const std::string word = GENERATE("const", "map", "guarantee", "always", "eventually", "next", "until",
                                    "weak", "release", "within");
  const std::string pattern = GENERATE(
      "var @, y: 0..3\ninit @ - 1 < y and\n@ -1 > 0\nsafe y >\n@ or @ == 2\nplayer0 go { y = @\n@ = y\n@ += "
      "1; @ -= 1\ny = @\ny -= @ }",
      "var @, b: bool\ninit @\nsafe b and\n@ and not\n@\nplayer0 go when @ { b = @\n@ = if @ then b else "
      "@\nif @ { b = not @ } }",
      "var @[2], y: 0..3\nsafe @[0] < @ [1]\nplayer0 go { y = 1\n@[y] = y\n@[0] += y }",
      "var y: 0..3\nlet @(v) = v + 1\nsafe @(y) < @ (1) - 1\nplayer0 go { y = @(y) }",
      "var y: 0..3\nlet @ = y + 1\nsafe @ - 1 < @() and y < @\ninit y == 0",
      "var m: {@, other}\nsafe m == @\ninit m != @\nplayer0 go { m = @\nm = other }",
      "enum @ {a, b}\nvar m: @\nvar n: @\nsafe m == n",
      "param @: int = 2\nassume @ - 1 > 0\nvar y: 0..@\nvar z: @ - 1..@\nsafe forall i < @: y != i",
      "var y: 0..3\nsafe forall @ in 1..2: @ - 1 < y\nplayer0 @(k: 0..1) { let @ = k\ny = @\ny += @ - 1 }",
      "param N: int = 1\n@ -> b\nassume N > 0\n@ -go-> @, b\nplayer0 @\nplayer1 b\ninit @\nsafe @",
      "var y: 0..3\nlet @ = y > 1\nmuller {@}\nplayer0 go {}",
      "var w×h: 0..3\nvar @: 0..9\nsafe @ ≤ 3 ∧ ¬(@ − w×h ≥ 1)\nplayer0 go { @ = (@×2) }");
  CAPTURE(word, pattern);
  if (word == "next") {  // What is written out has that word too.
    CHECK(parse_error(with_name(pattern, word)) == "no error");
    CHECK(with_name(written_without(pattern, "name9"), word).size() ==
          written_out(with_name(pattern, word)).size());
  } else {
    CHECK(written_without(pattern, word) == written_without(pattern, "name9"));
  }
}

TEST_CASE("those names can stand in formulas too") {
  const auto game = [](const std::string& a, const std::string& b) {
    return fmt::format(
        "var {0}, {1}: bool\nvar n: 0..1\nplayer0, player1 go(p: bool) {{ {0} = {1}\n{1} = p }}\n"
        "guarantee always ({0} -> next {1}) and always eventually within 2 {0}\nguarantee {0} until {1}\n"
        "guarantee eventually {1} or always ({1} weak until next ({0} or n > 0))",
        a, b);
  };
  const auto size = [&](const std::string& a, const std::string& b) { return arena_of(game(a, b)).size(); };
  const std::size_t plain = size("a", "b");
  CHECK(size("next", "always") == plain);
  CHECK(size("eventually", "within") == plain);
  CHECK(size("until", "weak") == plain);
  CHECK(size("release", "guarantee") == plain);
}

TEST_CASE("an assumption that the parameters settle stays one about parameters") {
  const std::string game = "param N: int = 1\nvar x: 0..3\nparity max x\nplayer0, player1 go {}\n";
  CHECK(written_out(game + "assume N > 0 or x > 0") == written_out(game));
  CHECK(written_out(game + "assume N > 0 or missing") == written_out(game));
  CHECK_THAT(parse_error(game + "assume N > 1 and x > 0"),
             contains("5:1: this assumption does not hold for N = 1"));
  CHECK_THAT(parse_error("assume N > 0\n" + game), contains("1:8: 'N' is not declared"));
}

}  // namespace haven::test
