#pragma once

#include "base/statistics.hpp"
#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// A smaller game with the same winner. None of this is trusted: a proof is carried back to the original
/// game, with the facts that were used, and checked there.
class Simplified {
 public:
  Simplified(const Game& original, Budget& budget, Statistics& stats);

  [[nodiscard]] const Game& game() const { return small_; }

  /// From a certificate for `game()`, one for the original.
  [[nodiscard]] Certificate lift(const Certificate& certificate) const;

 private:
  bool skip_first_step();
  bool merge_latches();
  bool define_forced_controls();
  void substitute(const Signals& leaves);
  void assume(Signal invariant);
  void drop_unused();
  [[nodiscard]] std::vector<std::uint32_t> lift_order(const std::vector<std::uint32_t>& order) const;

  Budget& budget_;
  /// The game as simplified so far. It still has all the original's leaves.
  Game game_;
  /// Holds in all states of a play in which player 0 has kept to `forced_`.
  Signal invariant_ = always;
  Controls forced_;
  /// The states that the simplifications have ruled out. They become the first layers of a proof for
  /// player 1.
  Signals first_layers_;
  Game small_;
  /// For each leaf of the small game, the original's.
  Signals kept_;
};

}  // namespace haven::circuit
