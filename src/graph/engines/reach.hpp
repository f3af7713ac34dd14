#pragma once

#include "graph/objective.hpp"
#include "graph/proof/solution.hpp"

namespace haven::graph {

/// Safety and reachability: one attractor. Its complement is a trap, in which the other player stays.
Solution solve_reach(const Arena& arena, const Reach& objective, Budget& budget);

/// The attractor's layers. Layer 0 holds the targets and the other player's dead ends.
std::vector<std::vector<Vertex>> attractor_layers(const Arena& arena, const Reach& objective, Budget& budget);

}  // namespace haven::graph
