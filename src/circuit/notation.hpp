#pragma once

#include "circuit/game.hpp"

namespace haven::circuit {

/// The values of the leaves from `first` on, as the names of those that are 1: `{req, busy}`.
std::string bits_text(const Game& game, const Bits& values, std::size_t first);

}  // namespace haven::circuit
