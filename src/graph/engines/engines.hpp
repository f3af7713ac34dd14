#pragma once

#include "base/statistics.hpp"
#include "graph/proof/certificate.hpp"
#include "haven/validation.hpp"

namespace haven::graph {

/// The engine `explicit`: solves every vertex, for any objective.
Certificate solve_explicitly(const Game& game, Budget& budget, Statistics& stats);

/// Solves the part near the initial vertices again, as a parity game, and compares the result with the
/// certificate.
Validation validate(const Game& game, const Certificate& certificate, std::size_t max_vertices,
                    Budget& budget);

}  // namespace haven::graph
