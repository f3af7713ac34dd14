#pragma once

#include "graph/objective.hpp"
#include "graph/proof/solution.hpp"

namespace haven::graph {

/// Safety and reachability. The player who wants the targets wins exactly their attractor. Outside it, she
/// has no edge into it and the opponent always has an edge that stays outside, so the opponent wins there.
Solution solve_reach(const Arena& arena, const Reach& objective, Budget& budget);

/// The attractor's layers. Layer 0 holds the targets and the other player's dead ends.
std::vector<std::vector<Vertex>> attractor_layers(const Arena& arena, const Reach& objective, Budget& budget);

}  // namespace haven::graph
