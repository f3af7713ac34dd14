// One play by a proof, chosen so that a person sees why the winner wins. The winner is as quick as the proof
// allows, and the loser holds out as long as it allows. Where she loses only in the limit, she heads for her
// goal as if he would let her, so that he has to show how he stops her.
#pragma once

#include <functional>

#include "model/proof/stages.hpp"

namespace haven::model {

struct SamplePlay {
  struct Step {
    const Move* move;
    /// The state before, with the arguments.
    Values values;
  };

  Player winner = 1;
  /// One more than there are steps.
  std::vector<Values> states;
  std::vector<Step> steps = {};
  /// The index of an earlier state that equals the last, if the winner wins by going round from there.
  std::optional<std::size_t> loop_start = {};
  /// The loser has no move at the last state.
  bool is_stuck = false;
};

/// A proof that speaks of states one by one, and not by terms.
struct Guide {
  Player winner = 1;
  Values start;
  /// The state after the winner's move.
  std::function<std::optional<Values>(const Values&)> answer;
  /// For each of these states a number, which is the higher the longer the loser can hold out from it.
  std::function<std::vector<std::size_t>(const std::vector<Values>&)> depths;
  /// What a call of either costs, in steps of some nanoseconds.
  std::size_t cost = 0;
};

// A play that would take long to work out is cut short. The results point into `game`.
SamplePlay sample_play(const Game& game, Player winner, const Stages& stages, Budget& budget);
SamplePlay sample_play(const Game& game, const Guide& guide, Budget& budget);
/// The play through these states, of which there is at least one.
SamplePlay sample_play(const Game& game, Player winner, const std::vector<Values>& states, Budget& budget);

}  // namespace haven::model
