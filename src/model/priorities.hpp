// A parity objective needs priorities from 0 to graph::Priorities::max. With infinitely many, a play might
// see none of them again and again, and then have no winner. Most games show by their ranges that all is
// well; in the others, only the states that a play can reach matter.
#pragma once

#include "model/game.hpp"

namespace haven::model {

/// Throws InputError, with the position of the objective.
[[noreturn]] void refuse_priority(const Game& game, std::string_view message);

/// For a claim about sets of states: throws InputError unless the ranges bound the priority.
void require_bounded_priorities(const Game& game);

/// For a game that was just read: throws InputError if a state near the initial ones has a priority out of
/// range.
void require_valid_priorities(const Game& game, Budget& budget);

}  // namespace haven::model
