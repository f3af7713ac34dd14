#pragma once

#include "model/engines/polyhedra/accelerator.hpp"

namespace haven::model::polyhedral {

/// Grows a player's winning region, in small steps: by Zielonka's algorithm, over accelerated attractors.
///
/// The attractor's ceiling is a level that the player may meet only finitely often. Each time the attractor
/// closes, her rival's region is grown in the subgame below that level, with the level itself as his goal.
/// What he does not win there is a trap for him, and joins her region. The region is complete when no trap is
/// left.
class Growth : Pinned {
 public:
  /// Keeps a reference to `attractor`.
  explicit Growth(Attractor& attractor);
  ~Growth();

  /// False once the region is complete.
  bool advance();

  /// Looks for one trap, whether or not the attractor is closed. True if there was one.
  bool add_trap();

  [[nodiscard]] const Accelerator& accelerator() const { return accelerator_; }
  /// How many sweeps and loops it has taken, with those in subgames.
  [[nodiscard]] std::size_t sweeps() const;
  [[nodiscard]] std::size_t loops() const;

  /// Once the region is complete: the rival's attractor in the last subgame, which holds all other states.
  /// Null if there is no level below the ceiling.
  [[nodiscard]] const Attractor* last_subgame() const;

 private:
  struct Subgame;

  [[nodiscard]] bool can_trap() const;
  void open_subgame();
  /// Takes what the rival has not won. Unless that is nothing, it is done with the subgame.
  bool close_subgame();

  Attractor& attractor_;
  Accelerator accelerator_;
  std::unique_ptr<Subgame> subgame_;
  std::size_t earlier_sweeps_ = 0;
  std::size_t earlier_loops_ = 0;
};

}  // namespace haven::model::polyhedral
