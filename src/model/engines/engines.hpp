// Each engine returns a certificate that is yet to be checked, or throws Stopped or GaveUp.
#pragma once

#include "base/statistics.hpp"
#include "haven/validation.hpp"
#include "model/proof/certificate.hpp"

namespace haven::model {

Certificate solve_explicitly(const Game& game, Budget& budget, Statistics& stats);
Certificate smt_unroll(const Game& game, Budget& budget, Statistics& stats);
Certificate smt_fixpoint(const Game& game, Budget& budget, Statistics& stats);
Certificate smt_invariant(const Game& game, Budget& budget, Statistics& stats);

/// Throws GaveUp unless the game is one of safety or reachability.
inline void require_targets(const Game& game) {
  if (game.goal == Goal::parity) throw GaveUp("this engine solves safety and reachability only");
}

/// Holds a certificate against the explicit solution of the arena near the initial states.
Validation validate(const Game& game, const Certificate& certificate, std::size_t max_vertices,
                    Budget& budget);

}  // namespace haven::model
