#pragma once

#include <cstdint>

#include "base/statistics.hpp"
#include "graph/proof/solution.hpp"

namespace haven::graph {

enum class ParityMethod : std::uint8_t { both, zielonka, tangle_learning };

/// Solves a max-parity game. Vertices that are decided by a dead end or a self-loop go first, with their
/// attractors, and these make up the solution's `order`. That is all that a safety game needs.
Solution solve_parity(const Arena& arena, const Priorities& priorities, Budget& budget, Statistics& stats,
                      ParityMethod method = ParityMethod::both);

}  // namespace haven::graph
