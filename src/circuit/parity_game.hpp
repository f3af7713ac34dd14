// A parity game whose states are the values of latches, and whose moves are logic. The owner of a state picks
// one of her moves and values for the arguments, so that its guard holds. A player who cannot do so loses.
// Player 0 wins an infinite play if the highest priority that recurs is even.
#pragma once

#include "circuit/aig.hpp"

namespace haven::circuit {

struct ParityGame {
  struct Move {
    int player = 0;
    /// Holds only in that player's states.
    Signal guard = never;
    /// Each latch's value after the move.
    Signals next;
  };

  /// Its leaves are the latches, and then the arguments of the moves.
  Aig aig;
  std::size_t latches = 0;
  std::vector<Move> moves;

  /// These are functions of the latches.
  Signal initial = always;
  Signal player1_moves = never;
  /// The states that have a priority. No player wins a play that leaves them.
  Signal has_priority = always;
  /// In binary, lowest bit first. It has from 1 to 32 bits.
  Signals priority;
};

}  // namespace haven::circuit
