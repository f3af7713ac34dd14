#pragma once

#include "circuit/engines/symbolic.hpp"
#include "circuit/parity_game.hpp"

namespace haven::circuit {

/// The moves of a parity game as BDDs, each apart from the others. The manager's variables are the game's
/// leaves, and then one for each latch's next value.
///
/// Most latches have their functions substituted into a set. That costs a whole copy of the function for each
/// node that tests the latch, which is too much for the large functions of a counter. Such a latch is *tied*:
/// the variable for its next value takes its place, and the guard says that this equals the function.
class BddMoves {
 public:
  /// Keeps a reference to `game`.
  explicit BddMoves(const ParityGame& game);

  [[nodiscard]] bool is_tied(std::size_t latch) const { return is_tied_[latch]; }

  /// The states in which `player` has a move into `states`.
  [[nodiscard]] Bdd predecessors(int player, const Bdd& states) const;

  /// Adds to `states` all that plays from them reach. Returns false, with a part of those, once the manager's
  /// effort passes `most_effort`.
  bool add_reachable(Bdd& states, std::size_t most_effort) const;

 private:
  struct Move {
    int player = 0;
    Bdd guard;
    /// Its arguments, and the next values of tied latches.
    BddVariables chosen;
    /// The latches that get a constant, and the one assignment to them.
    BddVariables fixed;
    Bdd fixed_values = Bdd(true);
    /// The other latches that may change, and what takes their places.
    BddVariables changed;
    std::vector<Bdd> next;
  };

  [[nodiscard]] std::uint32_t next_value(std::uint32_t latch) const {
    return static_cast<std::uint32_t>(game_.aig.leaves() + latch);
  }
  void tie_if_better(std::uint32_t latch);

  const ParityGame& game_;
  std::vector<Move> moves_;
  std::vector<bool> is_tied_;
};

}  // namespace haven::circuit
