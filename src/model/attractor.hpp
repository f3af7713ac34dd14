#pragma once

#include <optional>

#include "model/certificate.hpp"
#include "model/cubes.hpp"
#include "model/steps.hpp"

namespace haven::model {

/// The attacker's attractor to the targets. Each round adds his own states and then the defender's.
class Attractor {
 public:
  /// Keeps references to all arguments.
  Attractor(const Game& game, Steps& steps, Budget& budget);

  /// Takes a round, and gives the certificate if that decides the game.
  std::optional<Certificate> advance();

  /// Each holds those before it.
  [[nodiscard]] const Terms& layers() const { return layers_; }
  [[nodiscard]] std::size_t cubes() const { return union_.size(); }

 private:
  bool add_attackers_states();
  bool add_defenders_states();
  /// The states outside the attractor and within `among` from which `step` can lead into `set`.
  Term project_all(Step& step, const Term& set, const Term& among);
  bool add(const Term& region, const Term& hint = {});
  void prepare_opening(Budget& budget);
  bool decides_opening(const Term& region);

  const Game& game_;
  Steps& steps_;
  CubeUnion union_;
  Terms layers_;
  /// For player 1 as the attacker: the state is initial, or he can move to it from an initial state, whose
  /// values follow the game's variables.
  std::optional<solvers::Smt> opening_;
  bool is_decided_ = false;
  /// For each player, the first addition to the union whose predecessors of his have not been looked at.
  std::size_t attackers_frontier_ = 0;
  std::size_t defenders_frontier_ = 0;
};

/// Whether the attacker wins the game, given that he wins from `set`.
bool decides_for_attacker(const Game& game, const Term& set, solvers::Smt& smt);

}  // namespace haven::model
