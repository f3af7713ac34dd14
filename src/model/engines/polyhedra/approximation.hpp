#pragma once

#include "model/engines/polyhedra/fixpoint.hpp"

namespace haven::model::polyhedral {

/// Looks for a win of the defender by giving the attacker more than he can force. Any set that his attractor
/// cannot grow beyond will do as a proof, and where the defender has slack, a coarse one closes in a few
/// sweeps.
class Approximation : Pinned {
 public:
  /// They are applied to the new cubes at loop heads.
  enum class Widening : std::uint8_t {
    /// Keeps just enough inequalities to leave out the states that are thought safe.
    drop_inequalities,
    /// Moves each bound out to a round number, by a share of its distance from such a state.
    round_bounds,
    /// Also gives the attacker all that lies outside a box round the initial states, so that it does not
    /// matter
    /// how far away his targets are.
    round_and_confine,
  };

  /// Keeps references to `graph` and `stats`. The game is one of safety or reachability.
  Approximation(ControlGraph& graph, Widening widening, Statistics& stats)
      : graph_(graph), widening_(widening), stats_(stats) {}

  /// Does one visit, or starts again if that takes more than so much work. Gives the defender's invariant
  /// once there is one.
  std::optional<Term> advance(std::size_t most_work);
  /// It knows no way to be finer.
  [[nodiscard]] bool has_given_up() const { return has_given_up_; }

 private:
  struct Trial : Pinned {
    explicit Trial(ControlGraph& graph);
    Derivation derivation;
    Attractor attractor;
    InitialStates initial;
  };
  struct State {
    LocationId location;
    polyhedra::Point data;
  };

  /// False if the attractor is closed.
  bool visit_and_widen(Trial& trial);
  std::vector<polyhedra::Point>& safe_points(LocationId location);
  Polyhedron with_inequalities_dropped(const Polyhedron& cube, LocationId location);
  [[nodiscard]] Polyhedron with_bounds_rounded(const Polyhedron& cube, LocationId location) const;

  void confine(Trial& trial) const;

  void refine(const Trial& trial);
  [[nodiscard]] std::optional<State> lost_start(const Trial& trial) const;
  [[nodiscard]] std::optional<State> next_in_play(const Trial& trial, const State& state, FactId fact) const;

  ControlGraph& graph_;
  Widening widening_;
  Statistics& stats_;
  std::optional<Trial> trial_;
  std::size_t refinements_ = 0;
  std::unordered_map<LocationId, std::vector<polyhedra::Point>> safe_points_;
  bool has_given_up_ = false;
};

}  // namespace haven::model::polyhedral
