#pragma once

#include <functional>

#include "model/proof/family.hpp"

namespace haven::model {

/// Reports intervals of a single, real, free parameter that player 0 wins. Throws Stopped or GaveUp.
void find_won_intervals(const Game& game, const std::function<void(Case)>& report, Budget& budget);

}  // namespace haven::model
