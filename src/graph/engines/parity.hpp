#pragma once

#include <cstdint>

#include "base/statistics.hpp"
#include "graph/proof/solution.hpp"

namespace haven::graph {

enum class ParityMethod : std::uint8_t { both, zielonka, tangle_learning };

/// Solves a max-parity game. It first solves the vertices that a dead end or a self-loop decides, with their
/// attractors; these make up the solution's `order`. A safety game needs no more than that.
Solution solve_parity(const Arena& arena, const Priorities& priorities, Budget& budget, Statistics& stats,
                      ParityMethod method = ParityMethod::both);

}  // namespace haven::graph
