#pragma once

#include "circuit/engines/symbolic.hpp"
#include "circuit/parity_game.hpp"

namespace haven::circuit {

/// A move of a parity game as BDDs.
struct BddMove {
  int player = 0;
  Bdd guard;
  BddVariables arguments;
  /// The latches that get a constant, and the one assignment to them.
  BddVariables fixed;
  Bdd fixed_values = Bdd(true);
  /// The other latches that may change, and their next values.
  BddVariables changed;
  std::vector<Bdd> next;
};

using BddMoves = std::vector<BddMove>;

BddMoves to_bdd_moves(const ParityGame& game);

/// The states in which `player` has a move into `states`.
Bdd predecessors(const BddMoves& moves, int player, const Bdd& states);

/// The states that a play can reach, unless the manager's effort passes `most_effort` first. The variable
/// `first_next + k` stands for the next value of latch k.
std::optional<Bdd> reachable(const BddMoves& moves, Bdd initial, std::uint32_t first_next,
                             std::size_t most_effort);

}  // namespace haven::circuit
