// Each engine returns a certificate that is yet to be checked, or throws Stopped or GaveUp.
#pragma once

#include "base/statistics.hpp"
#include "graph/explorer.hpp"
#include "haven/validation.hpp"
#include "words/proof/certificate.hpp"

namespace haven::words {

Certificate unroll_attractor(const Game& game, Budget& budget, Statistics& stats);
Certificate learn_sat(const Game& game, Budget& budget, Statistics& stats);
Certificate learn_rpni(const Game& game, Budget& budget, Statistics& stats);
Certificate learn_guided(const Game& game, Budget& budget, Statistics& stats);
Certificate learn_window(const Game& game, Budget& budget, Statistics& stats);
Certificate prove_by_ranking(const Game& game, Budget& budget, Statistics& stats);
Certificate solve_explicitly(const Game& game, Budget& budget, Statistics& stats);

/// The game as a graph that can be explored vertex by vertex. Keeps references to both arguments.
std::unique_ptr<graph::Space> make_space(const Game& game, Budget& budget);

/// Compares a certificate with the explicit solution of the arena near the initial words.
Validation validate(const Game& game, const Certificate& certificate, std::size_t max_vertices,
                    Budget& budget);

}  // namespace haven::words
