#pragma once

#include <functional>

#include "base/statistics.hpp"
#include "model/proof/family.hpp"

namespace haven::model {

/// Calls `report` with all cases so far, each time the last of them is new. Returns when no value is left,
/// and else throws Stopped or GaveUp.
void solve_family(const Game& game, const std::function<void(const Cases&)>& report, Budget& budget,
                  Statistics& stats);

/// A condition on the free parameters as few and large cubes. The result is yet to be checked.
Term shortened(const Game& game, const Term& condition, Budget& budget);

}  // namespace haven::model
