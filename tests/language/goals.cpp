// `safe` lines beside other objectives, and assumptions beside those.
#include <fmt/core.h>

#include "haven/draw.hpp"
#include "haven/match.hpp"
#include "support/same_game.hpp"
#include "support/seeds.hpp"

namespace haven::test {
namespace {

/// A model of six places with random edges. `guard` is added to each move.
std::string random_places(Random random, const std::string& owner, const std::string& guard) {
  std::string text = "var at: 0..5\ninit at == 0\nturn player1 when " + owner + "\n";
  for (int edge = 0; edge < 14; ++edge) {
    const unsigned from = random.below(6);
    text += fmt::format("player0, player1 e{} when at == {} and {} {{ at = {} }}\n", edge, from, guard,
                        random.below(6));
  }
  return text;
}

std::string random_vertices(Random random) {
  std::string text = "player0 0, 2, 4\nplayer1 1, 3, 5\ninit 0\n";
  for (int edge = 0; edge < 14; ++edge) {
    const unsigned from = random.below(6);
    text += fmt::format("{} -> {}\n", from, random.below(6));
  }
  return text;
}

const std::string crossing =
    "var x: -1..3\nvar blocked: bool\ninit x == 0 and not blocked\nplayer0 go when not blocked and x < 3 { x "
    "+= 1 }\n"
    "player0 wait {}\nplayer1 block(b: bool) { blocked = b }\n";

int winner_of(const std::string& text) { return solve_with(parse(text)).winner.value(); }

}  // namespace

TEST_CASE("an unsafe state ends the play, whatever the other objective", "[random]") {
  struct Objective {
    std::string in_model;
    std::string by_hand;
    std::string in_graph;
    std::vector<std::string> engines;
  };
  const std::vector<Objective> objectives = {
      {"reach at >= 4",
       "reach at >= 4 and ok",
       "reach 4, 5",
       {"explicit", "bdd", "polyhedra", "smt-fixpoint"}},
      {"reach each at == 2, at >= 4",
       "reach each at == 2 and ok, at >= 4 and ok",
       "reach each 2, {4, 5}",
       {"explicit"}},
      {"buchi at >= 3", "buchi at >= 3", "buchi 3, 4, 5", {"explicit", "polyhedra", "smt-fixpoint"}},
      {"cobuchi at != 2", "cobuchi at != 2", "cobuchi not 2", {"explicit", "polyhedra"}},
      {"parity max at / 2",
       "parity max at / 2",
       "priority 0: 0, 1\npriority 1: 2, 3\npriority 2: 4, 5\nparity max",
       {"explicit"}}};
  std::array<int, 2> wins = {};
  for (const unsigned seed : scaled_seeds(40)) {
    const unsigned bad = 1 + (seed % 5);
    const std::string ok = fmt::format("let ok = at != {}\n", bad);
    for (const auto& [in_model, by_hand, in_graph, engines] : objectives) {
      const std::string text =
          fmt::format("{}{}safe ok\n{}", random_places(Random(seed), "at % 2 == 1", "true"), ok, in_model);
      CAPTURE(text);
      const int winner =
          winner_of(random_places(Random(seed), "at % 2 == 1 and ok", "ok").append(ok).append(by_hand));
      ++wins.at(static_cast<std::size_t>(winner));
      for (const std::string& engine : engines) CHECK(solve_with(parse(text), engine).winner == winner);
      CHECK(winner_of(written_out(text)) == winner);
      CHECK(winner_of(random_vertices(Random(seed)) + fmt::format("safe not {}\n", bad) + in_graph) ==
            winner);
    }
  }
  CHECK(std::min(wins[0], wins[1]) >= 30);
}

TEST_CASE("an unsafe state is called so") {
  const std::string text =
      GENERATE("var x: 0..3\ninit x == 0\nsafe x != 1\nreach x >= 1\nplayer0, player1 go { x += 1 }",
               "var x: int\ninit x == 0\nsafe x != 1\nbuchi x > 0\nplayer0, player1 go { x += 1 }",
               "player0 a\nplayer1 b\na -go-> b\nb -> b\ninit a\nsafe a\nreach b");
  const Game game = parse(text);
  CAPTURE(text);
  CHECK(game.warnings().empty());
  CHECK_THAT(solve_with(game).explanation, contains("which is unsafe"));
  CHECK_THAT(solve_with(parse(written_out(text))).explanation, contains("which is unsafe"));
  CHECK_THAT(draw(game, {.picture = Picture::arena}), contains("peripheries=2"));
  Match match(game);
  match.play(match.pick());
  CHECK(match.ending() == "this is unsafe");
}

TEST_CASE("an assumption excuses every goal but a safe line") {
  const std::string fair = "assume always eventually not blocked\n";
  for (const std::string goal : {"reach x == 3", "reach each x == 1, x == 3", "buchi x == 3",
                                 "cobuchi x == 3", "guarantee eventually x == 3"}) {
    CAPTURE(goal);
    const auto winner_after = [&](const std::string& lines) {
      return winner_of(std::string(lines).append(crossing).append(goal));
    };
    CHECK(winner_after("") == 1);
    CHECK(winner_after("assume always eventually (turn == player0 and not blocked)\n") == 0);
    CHECK(winner_after(fair) == 0);
    CHECK(winner_after(fair + "safe x != 3\n") == 1);
    CHECK(winner_after("assume eventually not blocked\n") == 1);
  }
  CHECK(winner_of(crossing + "assume always not blocked\nguarantee always not blocked") == 0);
  CHECK(winner_of(crossing + "assume always not blocked\nreach x == 3\nsafe not blocked") == 1);
  const Game unexcused = parse(crossing + "assume always not blocked\nsafe not blocked");
  CHECK(solve_with(unexcused).winner == 1);
  CHECK_THAT(unexcused.warnings().at(0), contains("no assumption excuses a 'safe' line"));
}

TEST_CASE("a target ends the play under assumptions too") {
  const Game game = parse(
      "var x: 0..3\ninit x == 0\nassume always eventually x > 0\nsafe x < 2\nreach x == 1\nplayer0, player1 "
      "go { x += 1 }");
  Match match(game);
  match.play("go");
  CHECK(match.winner() == 0);
  CHECK(match.ending() == "this is a target");
}

TEST_CASE("a win by breaking an assumption gets a warning") {
  const auto warnings = [](const std::string& lines) {
    const Result result = solve_with(parse(crossing + lines));
    CHECK(result.winner == 0);
    return result.warnings;
  };
  for (const std::string goal : {"\nreach x == 3", "\nguarantee eventually x == 3"}) {
    CHECK(warnings("assume always eventually not blocked" + goal).empty());
    CHECK_THAT(warnings("assume always eventually (not blocked and x > 0)" + goal).at(0),
               contains("whatever her goal"));
    CHECK_THAT(warnings("assume blocked" + goal).at(0), contains("whatever her goal"));
  }
}

TEST_CASE("objectives that do not go with formulas are refused with a hint") {
  CHECK_THAT(parse_error(crossing + "reach x == 3\nguarantee always x >= 0"),
             contains("7:1: 'reach' does not go together with 'guarantee' lines") &&
                 contains("guarantee eventually"));
  CHECK_THAT(parse_error(crossing + "parity max x + 1\nassume always x >= 0"),
             contains("7:1: 'parity' does not go together with assumptions") && contains("as a formula"));
  CHECK_THAT(parse_error(crossing + "reach x == 3\nbuchi x == 1"),
             contains("8:1: the game already has an objective"));
  CHECK_THAT(parse_error(crossing + "assume always x >= 0"), contains("the game has no objective"));
}

}  // namespace haven::test
