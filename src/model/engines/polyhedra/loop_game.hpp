#pragma once

#include "model/engines/polyhedra/attractor.hpp"
#include "model/engines/polyhedra/guesses.hpp"

namespace haven::model::polyhedral {

using States = std::vector<std::pair<LocationId, Union>>;

/// States at some loop heads of one component. They stand in for the set of `guess`.
struct Claim {
  Guess guess;
  States states;
};

/// The fact that the attractor's player wins from the claimed states, or from a part of them. With
/// `may_nest`, the way round the loop may have loops itself.
std::optional<Fact> solve_loop_game(const Attractor& outer, const Claim& claim, bool may_nest);

}  // namespace haven::model::polyhedral
