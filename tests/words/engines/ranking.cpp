#include <fmt/core.h>

#include "haven/match.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

/// She picks any number. Then he takes `taken` away in each round, and she may put one back.
std::string tug_of_war(int taken) {
  return fmt::format(
      "alphabet p, s, e, l\nplayer0 p | s l*\nplayer1 e l*\ninit p\nsafe p | (s | e) l+\n"
      "move p:(e l+)\nmove e:s (l{{1,{}}}):_ l*\nmove s:e l* _:l?",
      taken);
}

}  // namespace

TEST_CASE("a rank proves a win of player 1 that has no bound on its length") {
  const Game game = parse(tug_of_war(2));
  const Result result = solve_with(game, GENERATE("ranking", "auto"));
  REQUIRE(result.winner == 1);
  CHECK_THAT(result.certificate, contains(R"("rank": {"measure": )"));
  CHECK_THAT(result.explanation, contains("(unsafe)"));
  // With one a round he gets nowhere.
  CHECK_THAT(check(parse(tug_of_war(1)), result.certificate).flaw, contains("player 1 cannot force"));
  CHECK(solve_with(parse(tug_of_war(1))).winner == 0);
}

TEST_CASE("player 1 plays a descent to its end") {
  Match match(parse(tug_of_war(2)), {.engine = "ranking"});
  match.play("e l{30}");
  int moves = 0;
  for (; match.ending().empty() && moves < 200; ++moves)
    match.play(match.turn() == 1 ? match.pick() : match.moves().back());
  CHECK(match.winner() == 1);
  CHECK(moves < 200);
}

TEST_CASE("no measure lets a play that goes round pass for a descent") {
  const std::string measure = GENERATE("total", "before", "after", "from_left", "from_right");
  const std::string weights = GENERATE(R"([["a", 1]])", R"([["b", 1]])", R"([["a", 2], ["b", 1]])");
  const std::string moves = GENERATE("move (a b):(b a)\nmove (b a):(a b)",
                                     "move a:(b b b b b)\nmove (b b b b b):a", "move .* _:a", "move .*");
  const Game game = parse("alphabet a, b\nplayer0 not .*\nplayer1 .*\ninit a b | a\nsafe .*\n" + moves);
  const std::string layer =
      moves.find("(b a)") != std::string::npos
          ? R"("accepting": [3], "transitions": [[0, "a", 1], [1, "b", 3], [0, "b", 2], [2, "a", 3]])"
          : R"("accepting": [1, 6], "transitions": [[0, "a", 1], [0, "b", 2], [2, "b", 3], [3, "b", 4], [4, "b", 5], [5, "b", 6]])";
  const std::string proof = fmt::format(
      R"({{"format": 1, "kind": "words", "winner": 1, "start": ["a"], "lost_words": [], "layers": [{{"initial": 0, {}, "rank": {{"measure": "{}", "moves": 5, "bound": 2, "weights": {}}}}}]}})",
      layer, measure, weights);
  CAPTURE(proof, moves);
  CHECK_THAT(check(game, proof).flaw, contains("cannot force a lower rank"));
}

}  // namespace haven::test
