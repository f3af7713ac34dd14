// The game as text in other formats, with the same winner.
#pragma once

#include "base/budget.hpp"
#include "circuit/game.hpp"

namespace haven::circuit {

/// By SYNTCOMP's rules, so all latches start at 0.
std::string to_aiger(const Game& game, bool is_binary);

/// As a model over truth values.
std::string to_hv(const Game& game, Budget& budget);

}  // namespace haven::circuit
