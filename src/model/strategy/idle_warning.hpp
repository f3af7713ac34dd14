// A player who cannot move loses. If player 1 loses like that before his first move, whatever player 0 does,
// a guard is more likely wrong than the game won.
#pragma once

#include <optional>
#include <string>

#include "model/game.hpp"

namespace haven::model {

/// A warning, if a short search shows that no play has a move of player 1, and that one ends for lack of it.
std::optional<std::string> idle_warning(const Game& game, Budget& budget);

}  // namespace haven::model
