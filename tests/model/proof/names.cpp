#include <fmt/core.h>

#include "support/test.hpp"

namespace haven::test {

TEST_CASE("no name is captured in a certificate") {
  const std::string name = GENERATE("?0", "?1", "|start 0|", "|variable 0|", "|let|", "and");
  INFO(name);
  const Game countdown =
      parse(fmt::format("type Reach\noutput {0} Int\nloc a 0 loc b 1\ninit a\n"
                        "trans a if (<= {0} 1) then b else sys ((({0} (- {0} 1))) a)\ntrans b b",
                        name));
  const Result descent = solve_with(countdown, "smt-fixpoint");
  REQUIRE(descent.winner == 0);
  CHECK(check(countdown, descent.certificate).valid);

  const Game latch =
      parse(fmt::format("type Safety\noutput {0} Bool\noutput n Int\noutput p Bool\noutput q Bool\n"
                        "loc first 1 loc on 1 loc off 0\ninit first\ntrans first sys ((({0} true) (n 1) (p "
                        "false) (q false)) on)\n"
                        "trans on if (or (not {0}) (and (= (mod (+ n 1) 3) 0) (or p q))) then off else sys "
                        "(() on (({0} false)) on)\ntrans off off",
                        name));
  const Result invariant = solve_with(latch, "smt-fixpoint");
  REQUIRE(invariant.winner == 0);
  CHECK(check(latch, invariant.certificate).valid);
}

TEST_CASE("an answer says whether its region is whole") {
  const Game game =
      parse("var n: int\ninit n == 5\nsafe n >= 0\nplayer0 up { n += 1 }\nplayer1 down { n -= 1 }");
  const Result whole = solve_with(game, "smt-fixpoint");
  CHECK_THAT(whole.explanation, contains("That is her whole winning region."));
  CHECK_THAT(to_json(whole), contains("\"whole_region\": true"));
  const Result part = solve_with(game, "learn-window");
  CHECK_THAT(part.explanation, contains("That is part of her winning region"));
  CHECK_THAT(to_json(part), contains("\"whole_region\": false"));
}

}  // namespace haven::test
