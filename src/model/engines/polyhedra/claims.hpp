// From a guess at one loop head to the states that a loop game is asked to prove.
#pragma once

#include "model/engines/polyhedra/attractor.hpp"
#include "model/engines/polyhedra/guesses.hpp"

namespace haven::model::polyhedral {

using States = std::vector<std::pair<LocationId, Union>>;

/// How far a RankSearch has gone, and may go.
struct Nesting {
  /// The most loops that may enclose a loop.
  std::size_t depth = 0;
  /// The directions of the ranks of the enclosing loops.
  std::vector<const Form*> ranks = {};
};

/// States at some loop heads of one component. They stand in for the set of `guess`.
struct Claim {
  Guess guess;
  States states;
  /// If it is set, inner loops come from a RankSearch, and else from an Accelerator.
  std::optional<Nesting> nesting = {};
  /// The play may pass those heads only within the claim, and with no higher rank. Less is proved so, and
  /// much sooner.
  bool is_tight = false;
  /// It is made at every head, and is dropped whole where it fails.
  bool is_broad = false;
};

/// The guess at `head`, and at the heads near it that have its won cubes.
Claim with_peers(const Attractor& attractor, LocationId head, const Guess& guess);

/// At each of `heads` in the component of `head`: the cubes with a bound in the direction of the guess's one
/// rank can do without it.
Claim joint_claim(const Attractor& attractor, const std::vector<LocationId>& heads, LocationId head,
                  const Guess& guess);

/// That the rank can be lowered wherever it is not negative, at all heads of a component.
Claim broad_claim(const Attractor& attractor, std::uint32_t component, const Affine& rank,
                  const Affine& step);

}  // namespace haven::model::polyhedral
