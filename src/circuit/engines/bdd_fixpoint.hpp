#pragma once

#include "base/statistics.hpp"
#include "circuit/proof/certificate.hpp"
#include "circuit/engines/symbolic.hpp"

namespace haven::circuit {

/// Shrinks a set of states until player 0 can stay in it.
///
/// There is no transition relation: the latches' next functions are substituted into the set, and the inputs
/// quantified. A latch is hidden, and its function not even built, until the set has to depend on it
/// (Walker and Ryzhyk, FMCAD 2014). With the hidden latches in her favour, what she loses is lost; with them
/// against her, what she wins is won.
class BddFixpoint {
 public:
  /// Hears of each loss, before `won` shrinks to the states that are `left`.
  using OnLoss = std::function<void(const BddFixpoint&, const Bdd& left)>;

  /// `safe` is over all leaves. `won` must hold all that she wins. Keeps references to `game` and `stats`.
  BddFixpoint(const Game& game, Bdd safe, Bdd won, OnLoss on_loss, Statistics& stats);

  /// Whether she wins. If so, `won` is all that she wins, or, if `any_will_do`, just some winning set.
  bool solve(bool any_will_do);

  [[nodiscard]] const Bdd& safe() const { return safe_; }
  [[nodiscard]] const Bdd& won() const { return won_; }
  /// The steps that are safe and stay in `won`, correct for the states in it.
  [[nodiscard]] Bdd moves() const { return safe_ & after(won_); }
  /// How player 1 wins the states of `won` that are not `left`.
  [[nodiscard]] Layer layer(const Bdd& left, Aig& logic) const;

 private:
  [[nodiscard]] Bdd after(const Bdd& states) const;
  Bdd can_stay_in(const Bdd& states);
  [[nodiscard]] bool has_initial_states(const Bdd& states) const { return (initial_ - states).is_false(); }
  bool wins_blindly(Bdd stays);
  [[nodiscard]] BddVariables hidden_among(BddVariables latches) const;
  void reveal_for(const Bdd& doubtful);
  void reveal(const BddVariables& latches);

  const Game& game_;
  Statistics& stats_;
  OnLoss on_loss_;
  BddVariables inputs_;
  BddVariables controls_;
  Bdd initial_;
  Bdd safe_;
  Bdd won_;
  BddVariables hidden_;
  BddVariables visible_;
  /// For each visible latch.
  std::vector<Bdd> next_;
};

}  // namespace haven::circuit
