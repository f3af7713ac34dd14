#pragma once

#include "base/statistics.hpp"
#include "model/engines/polyhedra/growth.hpp"
#include "model/proof/certificate.hpp"

namespace haven::model::polyhedral {

/// Whether a player wins the game, given that he wins from an attractor.
class InitialStates {
 public:
  /// Keeps a reference to `attractor`.
  explicit InitialStates(const Attractor& attractor);

  /// To be called whenever a location has grown.
  void update(LocationId location);
  /// Player 1 needs one initial state, and player 0 all.
  [[nodiscard]] bool are_won() const { return attractor_.player() == 1 ? !facts_.empty() : open_.empty(); }
  [[nodiscard]] const FactIds& facts() const { return facts_; }

 private:
  const Attractor& attractor_;
  std::set<LocationId> open_;
  FactIds facts_;
};

/// The states that a play can reach outside an attractor.
Term outside(const Attractor& attractor);

/// Grows one player's winning region, visit by visit, as model::Fixpoint does with Z3.
class Fixpoint : Pinned {
 public:
  /// Keeps references to both arguments.
  Fixpoint(ControlGraph& graph, Statistics& stats);

  /// False once the region is complete.
  bool advance();

  [[nodiscard]] Player grower() const { return attractor_.player(); }
  [[nodiscard]] bool grower_wins() const { return initial_.are_won(); }
  [[nodiscard]] std::size_t sweeps() const { return sweeps_; }
  /// See Guesser.
  [[nodiscard]] const std::optional<Term>& period() const { return growth_.accelerator().period(); }
  [[nodiscard]] Term region() const;

  /// For the grower: all of `region()`, or just what it takes to win. For the other player: the rest, once
  /// the region is complete.
  [[nodiscard]] Certificate certificate(Player player, bool is_whole) const;

 private:
  ControlGraph& graph_;
  Statistics& stats_;
  Derivation rival_derivation_;
  Attractor rival_;
  Derivation derivation_;
  Attractor attractor_;
  Growth growth_;
  InitialStates initial_;
  std::size_t sweeps_ = 0;
  std::size_t loops_ = 0;
  /// The facts before this one have been shown to `initial_`.
  FactId seen_ = 0;
};

}  // namespace haven::model::polyhedral
