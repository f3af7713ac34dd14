#pragma once

#include "model/game.hpp"

namespace haven::model {

/// The game as .hv text with the same winner. Throws InputError if an expression is too long to write out.
std::string to_hv(const Game& game, Budget& budget);

}  // namespace haven::model
