#pragma once

#include "haven/haven.hpp"
#include "portfolio/any_game.hpp"

namespace haven::portfolio {

/// Null unless the game has free parameters.
const model::Game* as_family(const AnyGame& game);

/// Runs in the calling thread, and answers with what has been decided when a limit is reached.
Result solve_family(const model::Game& game, const Options& options);

}  // namespace haven::portfolio
