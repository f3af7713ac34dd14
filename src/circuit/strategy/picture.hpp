#pragma once

#include "base/budget.hpp"
#include "circuit/game.hpp"

namespace haven::circuit {

/// The functions of player 0's controls, as text for Graphviz. Throws InputError if she loses, or if the
/// picture would be too large to read.
std::string draw_controller(const Game& game, Budget& budget);

}  // namespace haven::circuit
