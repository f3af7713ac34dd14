#include "support/test.hpp"

namespace haven::test {

TEST_CASE("on a model with thousands of variables, listing states goes first") {
  const Game game = parse(
      "var a[2000]: 0..1\ninit forall i < 2000: a[i] == 0\nsafe forall i in 1..1999: a[i] == 0\n"
      "player0 flip { a[0] = 1 - a[0] }\nplayer1 wait {}");
  std::string log;
  Options options;
  options.limits.log.write = [&](const std::string& line) { log += line + "\n"; };
  CHECK(solve(game, options).winner == 0);
  const std::size_t reason = log.find("it has a head start");
  REQUIRE(reason != std::string::npos);
  CHECK_THAT(log.substr(0, reason),
             contains("explicit") && !contains("smt-fixpoint") && !contains("instant"));
}

}  // namespace haven::test
