#pragma once

#include "model/game.hpp"

namespace haven::model {

/// What a learned invariant may be built from, the simplest first. Level 0 has the conditions in the game and
/// in `guide`. Each further level adds bounds on, and remainders of, single variables and their sums and
/// differences in pairs, with larger constants.
Terms predicates(const Game& game, const Term& guide, std::size_t level, Budget& budget);

}  // namespace haven::model
