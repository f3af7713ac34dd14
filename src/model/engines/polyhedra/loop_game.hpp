#pragma once

#include "model/engines/polyhedra/claims.hpp"

namespace haven::model::polyhedral {

/// The fact that the attractor's player wins from the claimed states, or from a part of them. With
/// `may_nest`, the way round the loop may have loops itself. On failure it leaves the derivation as it was.
std::optional<Fact> solve_loop_game(const Attractor& outer, const Claim& claim, bool may_nest);

}  // namespace haven::model::polyhedral
