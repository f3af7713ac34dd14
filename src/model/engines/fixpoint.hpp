#pragma once

#include "base/statistics.hpp"
#include "model/engines/accelerator.hpp"
#include "model/proof/certificate.hpp"

namespace haven::model {

/// Whether a Fixpoint can take the objective: safety, reachability, or two priorities, as Büchi and co-Büchi
/// have.
bool has_fixpoint(const Game& game);

/// The player whose region it grows. Throws GaveUp for other objectives.
Player grower_of(const Game& game);

/// Grows one player's winning region round by round. If that ends, the other player wins the rest.
///
/// For safety and reachability it is the attacker's attractor. With two priorities it is the region of the
/// player who wants the higher one only finitely often: each time it closes, it gains the states from which
/// his opponent cannot force that priority.
class Fixpoint {
 public:
  /// Keeps references to all arguments. Unless `wants_region`, it may stop at player 1's first initial state.
  /// Throws GaveUp for other objectives.
  Fixpoint(const Game& game, bool wants_region, Budget& budget, Statistics& stats);

  /// False once the region is complete.
  bool advance();

  [[nodiscard]] Player grower() const { return growing_.attractor.player(); }
  [[nodiscard]] const Term& region() const { return growing_.attractor.set(); }
  bool grower_wins() { return growing_.attractor.decides(); }

  /// Claims `region()` for the grower; for the other player the rest, once it is complete.
  [[nodiscard]] Certificate certificate(Player player) const;

 private:
  struct Accelerated {
    Accelerated(Fixpoint& owner, Player player, const Term& targets, bool stops_at_initial);
    Attractor attractor;
    Accelerator accelerator;
  };

  bool grow(Accelerated& growth);
  [[nodiscard]] Term visits() const;

  const Game& game_;
  Budget& budget_;
  Statistics& stats_;
  GroundMoves steps_;
  Accelerated growing_;
  /// The opponent's attractor to the higher priority, while `growing_` is closed.
  std::optional<Accelerated> returning_;
};

}  // namespace haven::model
