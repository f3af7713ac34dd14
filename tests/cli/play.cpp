#include <set>

#include "haven/match.hpp"
#include "support/files.hpp"
#include "support/model_games.hpp"

namespace haven::test {
namespace {

Outcome play(const std::string& arguments, const std::string& moves) {
  const Sandbox sandbox;
  sandbox.write("moves", moves);
  return sandbox.run("haven play \"$ROOT\"/" + arguments + " <moves");
}

}  // namespace

TEST_CASE("piped moves play against the strategy, with hints and undo") {
  const Outcome nim =
      play("encodings/nim.hv --engine learn-window", "fill 5 9\nundo\r\nfill(tokens = [1, 1])\ntake 0 1\n");
  CHECK(nim.status == 0);
  CHECK_THAT(nim.out, contains("You are player 1. You cannot win") &&
                          contains("Player 0 plays fill_last(tokens = 12)") &&
                          contains("Player 0 has won: player 1 cannot move."));
  const Outcome tank = play("encodings/water-tank.hv --as player0 --from 'level == 1'", "hint\nwait\n");
  CHECK_THAT(tank.out, contains("You can win from here. Try pump") && contains("That was a mistake.") &&
                           contains("Player 1 has won: this is unsafe."));
  CHECK_THAT(play("encodings/scale.hv -p N=5", "#1\n").out, contains("  #1  ") && contains("You play "));
  CHECK_THAT(play("fuzz/seeds/aiger/won.aag --from '{armed}'", "in\n").out,
             contains("Player 0 plays {controllable_out}"));
}

TEST_CASE("an illegal piped move is bad input, with its line") {
  const Outcome outcome = play("encodings/water-tank.hv", "draw 1\n\ndraw 7\n");
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, contains("<stdin>:3:1: 'draw' needs "));
  CHECK_THAT(play("encodings/water-tank.hv", "#9\n").err, contains("the list has 1 move"));
  CHECK_THAT(play("encodings/water-tank.hv", "draw\n").err, contains("takes 1 value"));
  CHECK_THAT(play("encodings/water-tank.hv", "pump\n").err, contains("is no move of player 1 here"));
  CHECK_THAT(play("encodings/water-tank.hv --from 'depth = 1'", "").err,
             contains("there is no 'depth' here"));
}

TEST_CASE("every form of proof for a model wins its plays") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const SolvedModel model = random_model(random);
    Options options;
    options.engine =
        std::array{"explicit", "smt-fixpoint", "bdd", "sat", "automata", "polyhedra"}.at(seed % 6);
    CAPTURE(seed, model.text, options.engine);
    Match match(parse(model.text), options);
    for (int ply = 0; ply < 100 && match.ending().empty(); ++ply) {
      const auto moves = match.moves();
      match.play(match.turn() == model.winner ? match.pick() : moves[random.below(moves.size())]);
    }
    REQUIRE(match.winner() == model.winner);
    const bool must_end = (model.text.find("reach") != std::string::npos) == (model.winner == 0);
    if (must_end) REQUIRE_FALSE(match.ending().empty());
  }
}

TEST_CASE("any letter can be played") {
  Match match(parse(R"(alphabet s, "a b", "{", "s{2}"
player0 .*
move s:"a b" | "a b":"{" | "{":"s{2}" | "s{2}":s
init s
safe .*
)"));
  std::set<std::string> positions;
  for (int ply = 0; ply < 4; ++ply) positions.insert(match.play(match.pick()));
  CHECK(positions.size() == 4);
  CHECK(match.position() == "s");
}

TEST_CASE("a strategy with a ranking argument gets to its end") {
  Options options;
  options.engine = "smt-fixpoint";
  Match match(load(project_file("encodings/slow-leak.hv"), {{"CAPACITY", "60"}}), options);
  for (int ply = 0; ply < 250 && match.ending().empty(); ++ply) {
    match.play(match.turn() == 1 ? match.pick() : match.moves().back());
  }
  CHECK(match.ending() == "this is unsafe");
  CHECK_THROWS_AS(match.pick(), InputError);
}

}  // namespace haven::test
