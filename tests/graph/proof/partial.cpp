#include "support/test.hpp"

namespace haven::test {
namespace {

const std::string side_roads =
    "player0 home, pit, far\nplayer1 road, lane\nhome -> road, pit\nroad -> home\npit -> pit\nfar -> lane\n"
    "lane -> far, pit\n";

CheckResult check_partial(const std::string& lines, const std::string& members) {
  return check(parse(side_roads + lines), R"({"format": 1, "kind": "graph", )" + members + "}");
}

}  // namespace

TEST_CASE("a certificate may leave out vertices, if it decides the initial ones and is closed") {
  const std::string round_trip =
      R"("winner": 0, "regions": [["home", "road"], []], "moves": [["home", "road"]])";
  for (const std::string objective : {"safe not pit", "buchi road"}) {
    CAPTURE(objective);
    CHECK(check_partial("init home\n" + objective, round_trip).valid);
    CHECK(check_partial("init {home, far}\n" + objective, round_trip).flaw ==
          "the initial vertex 'far' is not in the region of player 0");
    CHECK(check_partial("init home\n" + objective,
                        R"("winner": 0, "regions": [["home"], []], "moves": [["home", "pit"]])")
              .flaw == "a play can leave the region of player 0 from 'home'");
    CHECK(check_partial("init far\n" + objective,
                        R"("winner": 0, "regions": [["far", "lane"], []], "moves": [["far", "lane"]])")
              .flaw == "a play can leave the region of player 0 from 'lane'");
    CHECK(check_partial("init {home, lane}\n" + objective,
                        R"("winner": 1, "regions": [[], ["lane", "pit"]], "moves": [["lane", "pit"]])")
              .valid);
  }
}

TEST_CASE("a certificate with memory may leave out vertices too") {
  const std::string members = R"("winner": 0, "regions": [["home"], []], "moves": [[0, "home", "road"]],
                                 "updates": [[0, "home", 0], [0, "road", 0]])";
  CHECK(check_partial("init home\nreach each home, road", members).valid);
  CHECK_FALSE(check_partial("init far\nreach each home, road", members).valid);
}

TEST_CASE("a PGSolver solution may be partial, as those of local solvers are") {
  const Game game = parse("0 2 0 1,2;\n1 1 1 0;\n2 3 1 2;\n");
  const CheckResult partial = check(game, "paritysol 2;0 0 1;1 0;");
  CHECK((partial.valid && partial.winner == 0));
  CHECK_THAT(check(game, "paritysol 2;2 1 2;").flaw, contains("the initial vertex '0'"));
  CHECK_THAT(check(game, "paritysol 2;0 0 1;").flaw, contains("can leave the region"));
}

}  // namespace haven::test
