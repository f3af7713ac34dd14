#include <fmt/core.h>

#include "api/loaded_game.hpp"
#include "haven/export.hpp"
#include "haven/match.hpp"
#include "model/formats/rpg.hpp"
#include "solvers/smt.hpp"
#include "support/files.hpp"
#include "support/model_games.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

/// It needs each reduction: `quit` and a negative `x` win for good, `noise` and `unused` are never read, and
/// only the remainders of `d` and of the first `x` count.
const std::string reducible_rpg = R"(type Safety
input quit Bool  input d Int  input noise Int
output x Int  output unused Int
loc run 1  loc rest 1  loc fail 0
init run
trans run if (< x 0) then rest
  else if quit then sys (() fail () rest)
  else if (= (mod (+ x d) 3) 0) then sys (((x 1) (unused noise)) run () fail)
  else sys (() fail ((x 2)) run)
trans rest sys (((x (+ 1 unused))) rest)
)";

std::string chain_of(std::size_t branches, std::string_view choices) {
  std::string text = "type Safety\ninput d Int\noutput x Int\nloc a 1 loc fail 0\ninit a\ntrans a\n";
  for (std::size_t index = 1; index < branches; ++index) {
    text += fmt::format("if (= (+ x d) {0}) then sys (((x {0})) a {1}) else\n", index, choices);
  }
  return text + "a";
}

/// Adds branches for inputs far from all others, which lead to where player 0 has won.
std::string with_long_chains(std::string text) {
  const bool is_safety = text.starts_with("type Safety");
  std::string chain;
  for (int index = 0; index < 140; ++index) {
    chain += fmt::format(" if (= d {}) then {} else", 100 + index, is_safety ? "l2" : "l3");
  }
  for (const std::string head : {"trans l0", "trans l1"}) text.insert(text.find(head) + head.size(), chain);
  return text;
}

/// The nodes and edges of all terms, where each move counts its own, as the engines do.
std::size_t size_for_engines(const Game& game) {
  std::size_t size = 0;
  for (const terms::Term& term : all_terms(std::get<model::Game>(api::GameAccess::unwrap(game)))) {
    for_each_node(term, [&](const terms::Term& node) { size += 1 + node->operands.size(); });
  }
  return size;
}

}  // namespace

TEST_CASE("a location without 'trans' loops") {
  const std::string head = "output x Real\nloc a 0\nloc b 1\ninit a\n";
  CHECK(solve_with(parse("type Buechi\n" + head + "trans a b")).winner == 0);
  CHECK(solve_with(parse("type Buechi\n" + head + "trans b b")).winner == 1);
  CHECK(solve_with(parse("type Reach\n" + head)).winner == 1);
}

TEST_CASE("numbers in .rpg files may start or end with their point, and have a limit") {
  const auto game_with = [](const std::string& number) {
    return "type Reach\noutput x Real\nloc a 0 loc b 0 loc c 1\ninit a\ntrans a sys (((x " + number +
           ")) b)\ntrans b if (= (* 10 x) 5.) then c else b";
  };
  CHECK(solve_with(parse(game_with(".5"))).winner == 0);
  CHECK(solve_with(parse(game_with(".05"))).winner == 1);
  CHECK_THAT(parse_error(game_with(std::string(100'001, '7'))),
             contains("game:5:18: this number is longer than the limit"));
}

TEST_CASE("a long chain of branches gives a model of nearly linear size, up to the limit") {
  for (const std::string_view choices : {"", "() fail"}) {
    const Game game = parse(chain_of(1000, choices));
    CHECK(solve_with(game, "smt-fixpoint").winner == 0);
    CHECK(size_for_engines(parse(chain_of(4000, choices))) < 5 * size_for_engines(game));
  }
  CHECK_THAT(parse_error(chain_of(model::RpgProgram::max_branches + 1, "")),
             contains("the location 'a' has more branches than the limit of 20000"));
}

TEST_CASE("branches that share their moves keep the winner") {
  const solvers::SmtSession shared_for_speed;
  for (unsigned seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const SolvedModel expected = random_rpg(random);
    CAPTURE(seed, expected.text);
    REQUIRE(solve_with(parse(with_long_chains(expected.text))).winner == expected.winner);
  }
}

TEST_CASE("an exported .rpg strategy answers every input, from every start") {
  const Sandbox sandbox;
  sandbox.write("game.rpg", reducible_rpg);
  sandbox.write("main.c", R"(#include <assert.h>
#include <stdlib.h>
#include "s.h"
int main(void) {
  for (int play = 0; play < 500; ++play) {
    int64_t x = rand() % 100 - 10, unused = rand() % 100, loc = 0;
    for (int step = 0; step < 10; ++step) {
      const int64_t quit = rand() % 8 == 0, d = rand() % 2000 - 1000, noise = rand() % 100;
      const int64_t state[HAVEN_VAR_COUNT] = {quit, d, noise, x, unused, loc, 0};
      const int only_safe = loc == 1 ? 7 : x < 0 ? 0 : quit ? 2 : (x + d) % 3 == 0 ? 3 : 6;
      haven_move move = {0, {0}};
      for (; move.kind < HAVEN_MOVE_COUNT; ++move.kind) assert(haven_is_safe(state, &move) == (move.kind == only_safe));
      assert(haven_pick(state, &move) && move.kind == only_safe);
      if (only_safe == 0 || only_safe == 2) loc = 1;
      if (only_safe == 3) x = 1, unused = noise;
      if (only_safe == 6) x = 2;
      if (only_safe == 7) x = 1 + unused;
    }
  }
  return 0;
})");
  for (const std::string engine : {"auto", "explicit", "smt-fixpoint", "smt-invariant"}) {
    const Outcome outcome = sandbox.run("haven export game.rpg -o s.h --engine " + engine +
                                        " && cc -std=c99 -Wall -Werror main.c && ./a.out");
    CAPTURE(engine, outcome.err);
    CHECK(outcome.status == 0);
  }
}

TEST_CASE("every engine's .rpg strategy takes the move that wins for good") {
  const Game game = parse(
      "type Safety\ninput quit Bool\nloc run 1 loc rest 1 loc fail 0\ninit run\n"
      "trans run if quit then sys (() fail () rest) else sys (() run () fail)");
  for (const std::string engine : {"explicit", "bdd", "sat", "smt-fixpoint", "learn-window"}) {
    CAPTURE(engine);
    Options options;
    options.engine = engine;
    if (engine != "learn-window") CHECK(export_c(game, options).has_value());
    Match match(game, options);
    match.play("inputs(quit = true)");
    CHECK_FALSE(match.is_safe("to fail"));
    CHECK(match.play(match.pick()) == "to rest");
    match.play("inputs(quit = false)");
    CHECK(match.pick() == "to rest");
  }
}

TEST_CASE("a match on an .rpg game keeps the values that the reductions drop") {
  Options options;
  options.engine = "explicit";
  Match match(parse(reducible_rpg), options, "x = 301, unused = 7");
  match.play("inputs(quit = false, d = 2000, noise = 5)");
  CHECK(match.position() ==
        "quit = false, d = 2000, noise = 5, x = 301, unused = 7, loc = run, turn = player0");
  match.play(match.pick());
  CHECK(match.position() == "quit = false, d = 0, noise = 0, x = 1, unused = 5, loc = run, turn = player1");
  CHECK(Match(parse("type Safety\nloc a 1\ninit a"), options).pick() == "to a");
}

TEST_CASE("on random .rpg games the winner's strategy holds against any inputs") {
  const solvers::SmtSession shared_for_speed;
  for (unsigned seed = 0; seed < 80; ++seed) {
    Random random(seed);
    const SolvedModel expected = random_rpg(random);
    Options options;
    options.engine = seed % 2 == 0 ? "explicit" : "smt-fixpoint";
    options.limits.seconds = 20;
    CAPTURE(seed, expected.text);
    const Game game = parse(expected.text);
    const bool is_safety = expected.text.starts_with("type Safety");
    // Where x is copied, it has no finite range, and only a symbolic engine can show that all starts are won.
    if (!solve_with(game, options.engine, 0.1).winner) options.engine = "smt-fixpoint";
    if (is_safety) REQUIRE(export_c(game, options).has_value() == (expected.winner == 0));
    Match match(game, options);
    for (int move = 0; move < 40 && match.ending().empty(); ++move) {
      const bool is_free = match.turn() == 1 && expected.winner == 0;
      match.play(is_free ? fmt::format("inputs {}", static_cast<int>(random.below(200)) - 100)
                         : match.pick());
      REQUIRE(match.winner() == expected.winner);
    }
    if (!is_safety && expected.winner == 0) REQUIRE(match.ending() == "this is a target");
  }
}

TEST_CASE("on random .rpg games with infinite objectives the winner's strategy never loses its way") {
  const solvers::SmtSession shared_for_speed;
  int played = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    Random random(seed);
    std::string text = random_rpg(random).text;
    text.replace(0, text.find('\n'), seed % 2 == 0 ? "type Buechi" : "type coBuechi");
    CAPTURE(seed, text);
    const Game game = parse(text);
    const auto winner = solve_with(game, "auto", 2).winner;
    if (!winner) continue;
    ++played;
    Match match(game);
    for (int move = 0; move < 30; ++move) {
      const bool is_free = match.turn() == 1 && winner == 0;
      match.play(is_free ? fmt::format("inputs {}", static_cast<int>(random.below(200)) - 100)
                         : match.pick());
      REQUIRE(match.winner() == winner);
    }
  }
  CHECK(played > 30);
}

}  // namespace haven::test
