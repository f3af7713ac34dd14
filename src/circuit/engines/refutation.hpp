// Builds player 1's proof from the rounds of a BDD fixpoint.
//
// The rounds themselves would be a proof, but a strategy for a whole round is costly to compute and hard for
// a SAT solver to check, and most of it is never needed. So the game is searched depth first from one lost
// initial state. In each state, the first round that removes it gives player 1's input. Every reply of player
// 0 leads to a state of an earlier round, so the search ends. Once all replies from a state are refuted, the
// state is widened to a lost cube.
#pragma once

#include "circuit/engines/symbolic.hpp"
#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// The rounds are kept outside the BDD manager, so that they do not influence its reordering.
class RefutationBuilder {
 public:
  /// Keeps references to both.
  RefutationBuilder(const Game& game, Budget& budget);

  /// From the states of `won` that are not `left`, he can force a step that is not `safe` or leaves `won`.
  /// What is not in `won` was lost in earlier rounds.
  void add_round(const Bdd& safe, const Bdd& won, const Bdd& left);

  /// The last round must have lost an initial state. Gives nothing if the rounds were too large to keep, or
  /// if it would take more than `max_effort`, as a Cnf counts it.
  std::optional<Certificate> build(std::size_t max_effort);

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
