#include "support/test.hpp"

namespace haven::test {

TEST_CASE("a priority out of range is refused on reading, so by every engine") {
  CHECK_THAT(
      parse_error("var p: -1..0\ninit p == 0\nturn player0\nparity max p\nplayer0 flip { p = -1 - p }"),
      contains("game:4:1: the priority at 'p = -1' is not from 0"));
  CHECK_THAT(parse_error("var n: int\ninit n == 0\nturn player0\nparity max 5 - n\nplayer0 up { n += 1 }"),
             contains("game:4:1: the priority at 'n = 6'"));
  CHECK_THAT(parse_error("var n: int\ninit n == 0\nturn player0\nparity max if n > 999999 then -1 else "
                         "0\nplayer0 up { n += 1 }"),
             contains("game:4:1: the priority can be outside"));
}

TEST_CASE("only the priorities that a play can meet matter") {
  const Game game = parse("var p: int\ninit p == 0\nturn player0\nparity max p\nplayer0 flip { p = 2 - p }");
  CHECK(solve_with(game).winner == 0);
}

TEST_CASE("priorities without a bound give no verdict and no valid proof") {
  const Game game =
      parse("var n: int\ninit n == 0\nturn player0\nparity max 4 * n\nplayer0 up { n += 1 }", {}, {}, "game");
  const std::string stays =
      R"({"format": 1, "kind": "model", "winner": 0, "variables": [["n", "Int"]], "stages": [{"stay": "true"}]})";
  CHECK_THAT(error_of([&] { check(game, stays); }), contains("game:4:1: the priority has no bound"));
  Options options;
  options.fork = true;
  options.limits.vertices = 1000;
  CHECK_THAT(error_of([&] { solve(game, options); }), contains("game:4:1: the priority has no bound"));
}

}  // namespace haven::test
