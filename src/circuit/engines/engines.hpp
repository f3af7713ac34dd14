// Each returns a certificate with the evidence asked for, or throws Stopped or GaveUp.
#pragma once

#include "base/statistics.hpp"
#include "circuit/proof/certificate.hpp"
#include "circuit/proof/parity_certificate.hpp"
#include "graph/explorer.hpp"
#include "haven/validation.hpp"

namespace haven::circuit {

Certificate solve_with_bdds(const Game& game, Evidence evidence, Budget& budget, Statistics& stats);
Certificate solve_with_sat(const Game& game, Evidence evidence, Budget& budget, Statistics& stats);
Certificate solve_explicitly(const Game& game, Evidence evidence, Budget& budget, Statistics& stats);

/// `order` has each leaf once: the order of the variables to start with.
ParityCertificate solve_parity_with_bdds(const ParityGame& game, const std::vector<std::uint32_t>& order,
                                         Evidence evidence, Budget& budget, Statistics& stats);

/// The game for the explorer. Keeps references to both arguments.
std::unique_ptr<graph::Space> make_space(const Game& game, Budget& budget);

/// Compares a certificate with the explicit solution of the arena near the initial states.
Validation validate(const Game& game, const Certificate& certificate, std::size_t max_vertices,
                    Budget& budget);

}  // namespace haven::circuit
