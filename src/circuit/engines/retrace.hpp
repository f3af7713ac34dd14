// Player 1's proof from the rounds of a BDD fixpoint.
//
// Whole layers are costly to give a strategy, hard for a SAT solver to check, and hold far more than one play
// needs. So his move is worked out only in the states that he meets from one start, against all replies, and
// each of those is widened to a cube.
#pragma once

#include "circuit/proof/certificate.hpp"
#include "circuit/engines/symbolic.hpp"

namespace haven::circuit {

/// The rounds are kept as plain data, so that they do not sway the order of the variables.
class Retracer {
 public:
  /// Keeps references to both.
  Retracer(const Game& game, Budget& budget);

  /// From the states of `won` that are not `left`, he can force a step that is not `safe` or leaves `won`.
  /// What is not in `won` was lost in earlier rounds.
  void add_round(const Bdd& safe, const Bdd& won, const Bdd& left);

  /// The last round must have lost an initial state. Gives nothing if the rounds were too large to keep, or
  /// if it would take more than `max_effort`, as a Cnf counts it.
  std::optional<Certificate> retrace(std::size_t max_effort);

 private:
  Bits lost_start();
  Bits input_at(const Bits& state);

  const Game& game_;
  Budget& budget_;
  std::vector<solvers::BddForest> rounds_;
  std::size_t spare_bytes_;
  std::size_t effort_ = 0;
};

}  // namespace haven::circuit
