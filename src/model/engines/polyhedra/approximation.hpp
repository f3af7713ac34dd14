#pragma once

#include <list>

#include "model/engines/polyhedra/fixpoint.hpp"

namespace haven::model::polyhedral {

/// Looks for a win of the defender by giving the attacker more than he can force. Any set that his attractor
/// cannot grow beyond will do as a proof, and where the defender has slack, a coarse one closes in a few
/// sweeps.
class Approximation : Pinned {
 public:
  /// Keeps references to both arguments. The game is one of safety or reachability.
  Approximation(ControlGraph& graph, Statistics& stats);

  /// Does one visit. Gives the defender's invariant once there is one.
  std::optional<Term> advance();

 private:
  /// One way to approximate, and the attractor that it has made.
  struct Trial : Pinned {
    Trial(ControlGraph& graph, std::size_t rung);
    std::size_t level;
    Derivation derivation;
    Attractor attractor;
    InitialStates initial;
    std::size_t work = 0;
  };

  void start_next();
  [[nodiscard]] Polyhedron widened(const Polyhedron& cube, const Location& location, std::size_t level) const;

  ControlGraph& graph_;
  Statistics& stats_;
  std::list<Trial> trials_;
  std::size_t next_level_ = 0;
};

}  // namespace haven::model::polyhedral
