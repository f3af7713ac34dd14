#pragma once

#include "base/statistics.hpp"
#include "circuit/certificate.hpp"
#include "circuit/symbolic.hpp"

namespace haven::circuit {

/// Shrinks a set of states until player 0 can stay in it.
///
/// There is no transition relation: the latches' next functions are substituted into the set, and the inputs
/// quantified. A latch is hidden, and its function not even built, until the set has to depend on it
/// (Walker and Ryzhyk, FMCAD 2014). With the hidden latches in her favour, what she loses is lost; with them
/// against her, what she wins is won.
class BddFixpoint {
 public:
  /// `safe` is over all leaves. `won` must hold all that she wins, and each loss is added to `proof`, if
  /// there is one, as a layer. Keeps references to `game` and `stats`.
  BddFixpoint(const Game& game, Bdd safe, Bdd won, Certificate* proof, Statistics& stats);

  /// Whether she wins. If so, `won` is all that she wins, or, if `any_will_do`, just some winning set.
  bool solve(bool any_will_do);

  [[nodiscard]] const Bdd& won() const { return won_; }
  /// The steps that are safe and stay in `won`, correct for the states in it.
  [[nodiscard]] Bdd moves() const { return safe_ & after(won_); }

 private:
  [[nodiscard]] Bdd after(const Bdd& states) const;
  Bdd can_stay_in(const Bdd& states);
  [[nodiscard]] bool has_initial_states(const Bdd& states) const { return (initial_ - states).is_false(); }
  bool wins_blindly(Bdd stays);
  void record(const Bdd& left);
  [[nodiscard]] BddVariables hidden_among(BddVariables latches) const;
  void reveal_for(const Bdd& doubtful);
  void reveal(const BddVariables& latches);

  const Game& game_;
  Statistics& stats_;
  Certificate* proof_;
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
