#pragma once

#include <set>

#include "model/engines/polyhedra/derivation.hpp"

namespace haven::model::polyhedral {

using polyhedra::Region;

/// The states from which a player, called the attacker here, can force the play into a set: a Region for each
/// location.
///
/// It sweeps over the locations in their order, and visits those that have a successor with new cubes. A
/// visit adds the attacker's states with a move into the attractor, and the defender's with no move out of
/// it.
class Attractor {
 public:
  /// Keeps references to `graph` and `derivation`. It starts empty. For parity, `rival` is an empty attractor
  /// of the other player, from which his subgames start.
  Attractor(ControlGraph& graph, Derivation& derivation, Player player, const Attractor* rival = nullptr);
  /// For a loop through `head`. It starts with all that `outer` has, and grows only in the head's component.
  Attractor(const Attractor& outer, LocationId head);
  /// The other player's, for the subgame below the ceiling of `own`. It starts with what he has in enclosing
  /// subgames, and never passes through a goal of `own`.
  static Attractor rival_of(const Attractor& own);

  /// Adds states at which the player counts as having won, for the sake of a loop.
  void add_goal(LocationId location, const Union& parts);
  /// Adds states without a move: they are the goal, or lie within the facts `needs`. True if any is new.
  bool add_won(LocationId location, const Union& parts, const FactIds& needs = {});
  /// The same for states at which the play ends.
  bool add_targets(LocationId location, const Union& parts);

  /// Adds the fact to the derivation, and its states to the attractor.
  FactId add_fact(Fact fact);
  /// Adds the states of a fact that the derivation has.
  void add_states_of(FactId fact);
  /// From now on it grows at this location only within `part`.
  void confine(LocationId location, const Polyhedron& part) { confines_[location].add(part); }
  [[nodiscard]] const std::map<LocationId, Polyhedron>& confines() const { return confines_; }
  /// The states that it may pass through.
  const Union& passable(LocationId location);

  struct Visit {
    LocationId location;
    /// The cubes that it has gained have this tag or a later one.
    FactId first_new;
    bool has_grown;
  };
  /// Nothing if the attractor is closed.
  std::optional<Visit> visit_next();

  [[nodiscard]] const Region& region(LocationId location) const { return state_of(location).region; }
  [[nodiscard]] std::size_t sweeps() const { return sweeps_; }
  /// The tags of all its cubes.
  [[nodiscard]] FactIds facts() const;
  /// Where it can grow.
  [[nodiscard]] const std::vector<LocationId>& locations() const { return graph_.locations_in(component_); }
  [[nodiscard]] bool grows_at(LocationId location) const {
    return !component_ || graph_[location].component == component_;
  }
  /// As for a Fact.
  [[nodiscard]] std::size_t depth() const { return depth_; }
  /// How many loops of either player enclose it.
  [[nodiscard]] std::size_t loop_depth() const { return loop_depth_; }
  /// It passes through no higher level of the other player's. It is 0 unless the goal is parity.
  [[nodiscard]] LevelId ceiling() const { return ceiling_; }
  [[nodiscard]] Player player() const { return player_; }
  [[nodiscard]] ControlGraph& graph() const { return graph_; }
  [[nodiscard]] Derivation& derivation() const { return derivation_; }

  /// The facts that together hold all of `parts`, if the region does.
  [[nodiscard]] std::optional<FactIds> cover(LocationId location, const Union& parts) const;

 private:
  struct State {
    Region region;
    /// The successors' cubes before this tag have been looked at.
    FactId frontier = 0;
    /// Holds the defender's states that only a move with arguments has saved so far. At first, all states.
    Union suspects = Union(1);
  };
  /// Polyhedra, each with the facts that it rests on.
  struct Gains {
    Union parts;
    std::vector<FactIds> needs;
  };

  /// The ways for a move of the defender to be no escape. The first ones lead into the cubes with these tags.
  struct Ways {
    Union parts;
    FactIds tags;
  };

  [[nodiscard]] const State& state_of(LocationId location) const;
  State& own_state(LocationId location);
  bool add_passable(LocationId location, const Gains& gains);
  bool add(LocationId location, const Gains& gains, std::optional<Stage::Kind> kind);
  /// The states with a move of `player` into a cube from `frontier` on. For the defender, a move without
  /// arguments.
  [[nodiscard]] Gains predecessors(LocationId location, Player player, FactId frontier) const;
  [[nodiscard]] Gains trapped(LocationId location, const Union& candidates) const;
  /// Sets `left` to suspects that hold those which escape.
  Gains without_escapes(LocationId location, Gains suspects, Union& left) const;
  /// Adds a clause for each part of the guard of an edge without arguments. False if it is always an escape.
  bool add_ways(const Edge& edge, std::deque<Ways>& clauses) const;
  /// Adds polyhedra that hold the states of `suspects` from which some arguments let an edge lead outside the
  /// attractor.
  void add_escapes(LocationId location, const Edge& edge, const Union& suspects,
                   std::deque<Polyhedron>& escapes) const;
  [[nodiscard]] Union shadow(LocationId location, const Polyhedron& polyhedron, const Edge& edge) const;

  ControlGraph& graph_;
  Space& space_;
  Derivation& derivation_;
  Player player_;
  const Attractor* outer_ = nullptr;
  /// The innermost enclosing attractor of the other player.
  const Attractor* rival_ = nullptr;
  std::size_t depth_ = 0;
  std::size_t loop_depth_ = 0;
  LevelId ceiling_ = 0;
  /// Those of enclosing loops too.
  std::map<LocationId, Union> goals_;
  std::map<LocationId, Polyhedron> confines_;
  std::unordered_map<LocationId, Union> passable_;
  std::optional<std::uint32_t> component_;
  std::unordered_map<LocationId, State> states_;
  std::set<LocationId> pending_;
  /// Where the sweep goes on.
  LocationId cursor_ = 0;
  std::size_t sweeps_ = 0;
};

}  // namespace haven::model::polyhedral
