#include "support/test.hpp"

namespace haven::test {

TEST_CASE("a win without any move of player 1 gets a warning, unless that is the game") {
  const std::string engine = GENERATE("explicit", "polyhedra", "smt-fixpoint");
  const auto warnings = [&](const std::string& goal, const std::string& guard) {
    const Result result = solve_with(parse("var x: int\ninit x == 5\nplayer0 up { x += 1 }\nplayer0 wait {}\n"
                                           "player1 down(by: 1..2) when " +
                                           guard + " { x -= by }\n" + goal),
                                     engine);
    REQUIRE(result.winner == 0);
    return result.warnings;
  };
  CAPTURE(engine);
  CHECK_THAT(warnings("safe 0 <= x <= 9", "x > 8").at(0),
             contains("player 1 never gets to move") && contains("'down' needs x > 8"));
  CHECK(warnings("safe 0 <= x <= 9", "x > 5").empty());
  CHECK(warnings("safe true", "x > 8").empty());
  CHECK(warnings("reach x == 6", "x > 8").empty());
}

}  // namespace haven::test
