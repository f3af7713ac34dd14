#include <array>

#include "support/files.hpp"
#include "support/word_games.hpp"

namespace haven::test {
namespace {

constexpr std::array word_engines = {"automata", "learn-sat", "learn-rpni", "learn-guided", "learn-window"};

void require_proved(const Game& game, const std::string& engine, int winner) {
  CAPTURE(engine);
  const Result result = solve_with(game, engine);
  CAPTURE(result.reason);
  REQUIRE(result.winner == winner);
  REQUIRE(check(game, result.certificate).valid);
}

/// For an engine that need not end: a learner, say, may try infinitely many losing moves one by one.
void require_not_wrong(const Game& game, const std::string& engine, int winner) {
  CAPTURE(engine);
  const Result result = solve_with(game, engine, 0.05);
  REQUIRE((result.winner == winner || result.reason == "the time limit was reached"));
}

/// Each player takes one to three tokens, and who cannot move loses. Multiples of 4 are lost for the mover.
Game take_away(const std::string& initial) {
  return parse("alphabet s, e, l\nplayer0 s l*\nplayer1 e l*\nmove (s:e | e:s) l* l:_{1,3}\nsafe .*\ninit " +
               initial);
}

}  // namespace

TEST_CASE("every word engine agrees with a naive solver where moves branch without bound") {
  std::array<int, 2> wins = {};
  for (unsigned seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const NaiveWordGame naive = random_word_game(random, true);
    CAPTURE(seed, to_blocks(naive));
    const Game game = parse(to_blocks(naive));
    const int winner = naive_winner(naive);
    ++wins.at(static_cast<std::size_t>(winner));
    for (const std::string engine : {"automata", "learn-guided", "learn-window"}) {
      require_proved(game, engine, winner);
    }
    for (const std::string engine : {"learn-sat", "learn-rpni"}) require_not_wrong(game, engine, winner);
  }
  CHECK(std::min(wins[0], wins[1]) > 60);
}

TEST_CASE("every word engine agrees with a naive solver on infinite safe sets") {
  std::array<int, 2> wins = {};
  for (unsigned seed = 0; seed < 400; ++seed) {
    Random random(seed);
    const NaiveWordGame naive = random_word_game(random, false);
    CAPTURE(seed, to_blocks(naive));
    const Game game = parse(to_blocks(naive));
    const int winner = naive_winner(naive);
    ++wins.at(static_cast<std::size_t>(winner));
    require_proved(game, "auto", winner);
    for (const std::string engine : word_engines) require_not_wrong(game, engine, winner);
  }
  CHECK(std::min(wins[0], wins[1]) > 60);
}

TEST_CASE("learn-sat finds the smallest winning automata of the paper's games") {
  const std::map<std::string, int> sizes = {{"box", 4},     {"solitary-box", 6}, {"diagonal", 4},
                                            {"evasion", 7}, {"follow", 7},       {"program-repair", 3},
                                            {"scale", 6}};
  for (const auto& [name, size] : sizes) {
    CAPTURE(name);
    const auto stats = solve_with(load(project_file("encodings/" + name + ".hv")), "learn-sat").stats;
    CHECK(stats.at("states") == size);
    CHECK(stats.at("iterations") ==
          1 + stats.at("positive") + stats.at("negative") + stats.at("existential") + stats.at("universal"));
  }
}

TEST_CASE("learn-sat copes with very long counterexamples") {
  CHECK(solve_with(load(project_file("encodings/scale.hv"), {{"N", "50001"}}), "learn-sat")
            .stats.at("states") == 6);
}

TEST_CASE("the learners handle infinitely many successors") {
  const std::string arena = "alphabet s, e, l\nplayer0 s l*\nplayer1 e l*\n";
  // She must pick a multiple of three, of at least six: the shortest successors mislead.
  const Game picks = parse(arena + "move s:e _:l*\ninit s\nsafe s | e l{6} (l{3})*");
  // He picks any even number, and she adds one.
  const Game follows =
      parse(arena + "move e:s _:(l l)*\nmove s:e l* _:l\ninit e\nsafe e | s (l l)* | e l (l l)*");
  const Game trapped = parse(arena + "move e:s _:l*\nmove s l*\ninit e\nsafe not s l{40}");
  for (const std::string engine : {"learn-sat", "learn-rpni"}) {
    require_proved(picks, engine, 0);
    require_proved(follows, engine, 0);
    require_proved(trapped, engine, 1);
  }
  CHECK(solve_with(picks, "learn-sat").stats.at("states") == 8);
  CHECK(solve_with(follows, "learn-sat").stats.at("states") == 4);
}

TEST_CASE("learn-window finds a periodic set on which the attractor never closes") {
  require_proved(take_away("e (l{4})*"), "learn-window", 0);
  require_proved(take_away("e (l{4})* | s l{100}"), "learn-window", 1);
  CHECK_FALSE(solve_with(take_away("e (l{4})*"), "automata", 0.1).winner);
}

TEST_CASE("a named engine repeats its run") {
  const Game game = load(project_file("encodings/follow.hv"));
  for (const std::string engine : word_engines) {
    const Result first = solve_with(game, engine);
    const Result second = solve_with(game, engine);
    CHECK(first.stats == second.stats);
    CHECK(first.certificate == second.certificate);
  }
}

TEST_CASE("a win of player 1 is explained by a play") {
  CHECK(solve_with(take_away("s l{4}"), "automata").explanation ==
        "Whatever player 0 does, she loses. One such play:\n"
        "  0  s l{4}  (player 0 moves)\n"
        "  1  e l  (player 1 moves)\n"
        "  2  s  (player 0 cannot move)\n");
}

}  // namespace haven::test
