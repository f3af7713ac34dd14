#pragma once

#include <optional>

#include "model/engines/cubes.hpp"
#include "model/ground_moves.hpp"
#include "model/proof/stages.hpp"

namespace haven::model {

/// The states from which a player, called the attacker here, can force the play into a set.
///
/// A round adds his states that have a move into the attractor, and then the defender's that have no move out
/// of it. Only predecessors of the newest cubes can be new, so only those are looked at. Each round becomes a
/// stage of the proof.
class Attractor {
 public:
  /// Keeps references to `game`, `steps` and `budget`. `stops_at_initial` is for player 1, when one initial
  /// state is all that is wanted: it stops growing as soon as it has one.
  Attractor(const Game& game, GroundMoves& steps, Player player, const Term& targets, Budget& budget,
            bool stops_at_initial = false);

  /// Adds his own states and then the defender's. False if there were none.
  bool grow();
  /// From now on it gains no state of `set` by growing.
  void avoid(const Term& set) { allowed_ = !set; }
  /// Adds states that he wins for another reason.
  void add(Stage stage);

  [[nodiscard]] Player player() const { return player_; }
  [[nodiscard]] const Term& set() const { return stages_.back().set; }
  [[nodiscard]] const Stages& stages() const { return stages_; }
  [[nodiscard]] const CubeUnion& cubes() const { return union_; }
  /// Whether he wins the game with what it has.
  bool decides();
  /// True once it stops at an initial state, and one is known to be in the attractor.
  [[nodiscard]] bool has_stopped() const { return is_decided_; }

 private:
  bool add_attackers_states();
  bool add_defenders_states();
  /// The states outside the attractor and within `among` from which `step` can lead into `set`.
  Term project_all(GroundMove& step, const Term& set, const Term& among);
  bool add(const Term& region, const Term& hint);
  void add_layer(const Term& set) { stages_.push_back({Stage::Kind::force, set}); }
  void prepare_initial_query(Budget& budget);
  bool reaches_initial(const Term& region);

  const Game& game_;
  GroundMoves& steps_;
  Player player_;
  CubeUnion union_;
  Term allowed_;
  /// The last is a `force`, so it has the whole set.
  Stages stages_;
  /// Holds of the initial states, and of those that player 1 can move to from one. The initial state's own
  /// values are in extra variables, after the game's.
  std::optional<solvers::Smt> initial_query_;
  bool is_decided_ = false;
  /// For each player, the first addition to the union whose predecessors of his have not been looked at.
  std::size_t attackers_frontier_ = 0;
  std::size_t defenders_frontier_ = 0;
};

/// Whether `player` wins the game, given that he wins from `set`.
bool decides_for(Player player, const Game& game, const Term& set, solvers::Smt& smt);

}  // namespace haven::model
