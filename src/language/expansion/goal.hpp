// Joins `safe` lines, formulas and the objective into the one goal of a game.
//
// Player 0 wins a play if all guarantees hold or some assumption fails. A monitor for that formula becomes
// part of the state. `safe` lines end a play whatever the formula says, and so do the targets of `reach`.
#pragma once

#include "model/game.hpp"
#include "temporal/formula.hpp"

namespace haven::language {

struct GoalParts {
  terms::Term safe = {};
  temporal::Formulas assumptions = {};
  temporal::Formulas guarantees = {};
  /// Of a formula, for errors.
  Place place = {};
};

/// `game` has the goal of its objective, or else Goal::safety. With guarantees it has no objective, and with
/// assumptions at most one of reachability. Throws InputError.
model::Game with_goal(model::Game game, const GoalParts& parts, Budget& budget);

}  // namespace haven::language
