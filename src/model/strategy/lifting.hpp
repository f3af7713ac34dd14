// From a strategy for a reduced game to one for the game as the user wrote it; see model/reduction.hpp. Where
// the play is plainly won, player 0 moves to where she has won for good. Elsewhere the winner looks up what
// the proof does at the state's representative, and takes a move to a state that the result represents.
#pragma once

#include "model/reduction.hpp"
#include "model/strategy/policy.hpp"
#include "model/strategy/strategy.hpp"

namespace haven::model {

/// For a safety game the result is put to the checker, and GaveUp is thrown if that rejects it.
Policy lifted(const Reduction& reduction, Policy policy, Budget& budget);

/// Keeps a reference to `reduction`.
Strategy lifted(const Reduction& reduction, const Strategy& reduced, Budget& budget);

/// The reduced game that stands for the original's play from `state`.
Game reduced_from(const Game& game, const Values& state);

}  // namespace haven::model
