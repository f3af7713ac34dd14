#pragma once

#include <optional>

#include "model/game.hpp"

namespace haven::model {

/// The product of the sizes of the variables' ranges, which bounds the reachable states from above. Nothing
/// if a range is infinite. Past what a double holds, it is infinity.
std::optional<double> state_count(const Game& game);

}  // namespace haven::model
