// The game as text in other formats, with the same winner. Each function throws InputError where the format
// cannot hold the game.
#pragma once

#include "words/game.hpp"

namespace haven::words {

std::string to_blocks(const Game& game, Budget& budget);
std::string to_hv(const Game& game, Budget& budget);

}  // namespace haven::words
