#pragma once

#include "circuit/engines/symbolic.hpp"
#include "circuit/parity_game.hpp"

namespace haven::circuit {

/// The moves of a parity game as BDDs, each apart from the others. The manager's variables are the game's
/// leaves, and then one more for each latch, which stands for its next value.
class BddMoves {
 public:
  explicit BddMoves(const ParityGame& game);

  /// Those of `from` in which `player` has a move into `states`.
  [[nodiscard]] Bdd predecessors(int player, const Bdd& states, Bdd from) const;

  /// The states that a play can reach, unless finding them takes more than this effort.
  [[nodiscard]] std::optional<Bdd> reachable(const Bdd& initial, std::size_t most_effort) const;

 private:
  struct Move {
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

  std::uint32_t leaves_;
  std::vector<Move> moves_;
};

}  // namespace haven::circuit
