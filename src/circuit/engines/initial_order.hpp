#pragma once

#include "circuit/game.hpp"
#include "solvers/bdd.hpp"

namespace haven::circuit {

/// A first order of the leaves for BDDs, in which those that feed the same gates are close together.
solvers::BddVariables initial_order(const Game& game, Budget& budget);

}  // namespace haven::circuit
