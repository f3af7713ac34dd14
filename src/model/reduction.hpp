// A reader may hand the engines a smaller game than the user wrote, with the same winner. Certificates speak
// of that reduced game. A strategy has to answer every move of the original, so this says how the two relate.
//
// Both have the same state variables. Each state of the original is either plainly won by player 0, or
// behaves like its representative in the reduced game: the same player wins, and their moves correspond.
#pragma once

#include "model/game.hpp"

namespace haven::model {

struct Reduction {
  Game original;
  /// For each state variable, its value in the representative of a state.
  Terms representative;
  /// The same, but it takes the initial states that are not plainly won to initial states of the reduced
  /// game.
  Terms initial_representative;
  /// States from which player 0 wins whatever anybody does.
  Term won_for_good;
  /// States from which every play is in `won_for_good` after her next move, if she chooses so.
  Term plainly_won;
  /// The certificate of a circuit numbers the moves. So if the reduced game has joined several moves into
  /// one, and can become a circuit, these are its moves one by one. They make the same edges.
  std::vector<Move> circuit_moves = {};
};

}  // namespace haven::model
