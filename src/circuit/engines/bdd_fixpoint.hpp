#pragma once

#include "base/statistics.hpp"
#include "circuit/engines/bdd_step.hpp"
#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// The greatest fixpoint of the controllable predecessor: it removes from `won` the states in which some
/// input leaves player 0 no safe reply into `won`, until there are none.
///
/// It works on an abstraction, in which most latches are *hidden*: their functions are not even built (Walker
/// and Ryzhyk, FMCAD 2014). A state is removed only if it is lost for all values of the hidden latches, which
/// is sound. When that removes nothing more, either the set is closed for all their values and player 0 wins,
/// or some hidden latches make a difference and are revealed.
class BddFixpoint {
 public:
  /// Called in each round that removes states, before `won` shrinks to `left`.
  using OnLoss = std::function<void(const BddFixpoint&, const Bdd& left)>;

  /// `safe` is over all leaves. `won` must contain player 0's winning region. Keeps references to `game`,
  /// `budget` and `stats`.
  BddFixpoint(const Game& game, Bdd safe, Bdd won, OnLoss on_loss, Budget& budget, Statistics& stats);

  /// Whether player 0 wins. If so, `won` is her winning region; with `any_will_do` it may be a smaller
  /// winning set.
  bool solve(bool any_will_do);

  [[nodiscard]] const Bdd& safe() const { return safe_; }
  [[nodiscard]] const Bdd& won() const { return won_; }
  /// The steps that are safe and stay in `won`.
  [[nodiscard]] Bdd moves() const { return safe_ & step_.preimage(won_); }
  /// How player 1 wins the states of `won` that are not `left`.
  [[nodiscard]] Layer layer(const Bdd& left, Aig& logic) const;

 private:
  Bdd controllable_predecessors(const Bdd& states);
  [[nodiscard]] bool has_initial_states(const Bdd& states) const { return (initial_ - states).is_false(); }
  bool wins_ignoring_latches(Bdd stays);
  [[nodiscard]] BddVariables hidden_among(BddVariables latches) const;
  void reveal_for(const Bdd& undecided);
  void reveal(const BddVariables& latches);

  const Game& game_;
  Budget& budget_;
  Statistics& stats_;
  OnLoss on_loss_;
  BddVariables inputs_;
  BddVariables controls_;
  Bdd initial_;
  Bdd safe_;
  Bdd won_;
  BddVariables hidden_;
  /// Has the latches that are not hidden.
  BddStep step_;
};

}  // namespace haven::circuit
