// Player 0's strategy, and a shield, as C code.
#pragma once

#include "haven/shield.hpp"

namespace haven {

/// Solves the game, and returns a header for C99 and C++ in which every name starts with `prefix`. Returns
/// nothing if player 0 loses, or has no strategy with the margin. Throws InputError if the game's strategies
/// cannot be written in C, and LimitReached if the winner stays unknown.
std::optional<std::string> export_c(const Game& game, const Options& options = {},
                                    const std::string& prefix = "haven", const ShieldOptions& shield = {});

}  // namespace haven
