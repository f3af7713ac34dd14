#pragma once

#include "circuit/engines/symbolic.hpp"

namespace haven::circuit {

/// A manager for `BddStep`. Its variables are the game's leaves, and then one for each latch's next value,
/// which stays beside the latch. A game with too many leaves for that goes without.
solvers::BddManager manager_for(const Game& game, Budget& budget);

/// One step of a circuit, backwards. There is no transition relation: the latches' next-state functions are
/// substituted into a set.
///
/// Substituting them all at once can make a hundred times more nodes on the way than the result has. So the
/// largest functions are put off: the variables for their next values take their places, and are then
/// replaced one by one.
class BddStep {
 public:
  /// Keeps a reference to `game`.
  explicit BddStep(const Game& game) : game_(game) {}

  /// Builds the functions of these latches too.
  void add(const BddVariables& latches);
  [[nodiscard]] const BddVariables& latches() const { return latches_; }

  /// The steps into `states`, which may only read `latches()`.
  [[nodiscard]] Bdd preimage(const Bdd& states) const;

 private:
  const Game& game_;
  BddVariables latches_;
  /// The next-state function of each.
  std::vector<Bdd> next_;
};

}  // namespace haven::circuit
