// Between signals and BDDs, whose variables are the indices of the leaves. A BddManager must be alive.
#pragma once

#include "circuit/game.hpp"
#include "solvers/bdd.hpp"

namespace haven::circuit {

using solvers::Bdd;
using solvers::BddVariables;

/// `count` variables from `first` on.
BddVariables range_of(std::size_t first, std::size_t count);

std::vector<Bdd> to_bdds(const Aig& aig, std::span<const Signal> signals);
inline Bdd to_bdd(const Aig& aig, Signal signal) { return to_bdds(aig, {&signal, 1})[0]; }

/// One multiplexer for each node.
Signals to_signals(const solvers::BddForest& forest, Aig& aig);
inline Signal to_signal(const Bdd& function, Aig& aig) {
  return to_signals(solvers::forest_of({&function, 1}), aig)[0];
}

/// The literals on the path to true whose variables have the least total cost. `function` must not be false.
Signals cheapest_cube(const Bdd& function, const std::function<std::size_t(std::uint32_t)>& cost);

/// The function as a conjunction of clauses if it needs only a few, which is far easier for a SAT solver.
/// Otherwise the same as `to_signal`.
Signal to_clauses_if_few(const Bdd& function, Aig& aig);

/// Dropping the variables that a function can do without takes long, and only pays for a controller.
enum class Polish : std::uint8_t { none, fewest_variables };

/// For each of `outputs` a function of the other variables, so that `relation` holds throughout `care`, which
/// must be possible. They use the freedom that is left to stay small.
std::vector<Bdd> choose_functions(Bdd relation, const BddVariables& outputs, const Bdd& care, Polish polish);

}  // namespace haven::circuit
