#pragma once

#include <functional>

#include "base/statistics.hpp"
#include "model/proof/family.hpp"

namespace haven::model {

/// Calls `report` with all cases so far, each time the last of them is new. Returns when no value is left,
/// and else throws Stopped or GaveUp. For so many seconds, it first looks for intervals that player 0 wins.
void solve_family(const Game& game, double seconds_for_intervals,
                  const std::function<void(const Cases&)>& report, Budget& budget, Statistics& stats);

/// The same by one fixpoint over polyhedra, which decides all values or none. With `seconds` it has only so
/// long, and returns false if it fails.
bool solve_family_with_polyhedra(const Game& game, std::optional<double> seconds,
                                 const std::function<void(const Cases&)>& report, Budget& budget,
                                 Statistics& stats);

/// A condition on the free parameters as few and large cubes. The result is yet to be checked.
Term shortened(const Game& game, const Term& condition, Budget& budget);

}  // namespace haven::model
