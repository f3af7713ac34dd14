// A set of a finite model's states that is given as logic, and what a report needs to know of it.
#pragma once

#include "haven/validation.hpp"
#include "model/strategy/range_warning.hpp"
#include "translate/state_bits.hpp"

namespace haven::translate {

struct StateSet {
  StateBits bits;
  circuit::Aig logic;
  /// A function of the latches.
  Signal states = circuit::never;
};

/// Lines with the first few boxes of a set that `winner` wins, of which the first has an initial state.
std::string describe_boxes(const model::Game& game, int winner, const StateSet& set, Budget& budget);

/// Compares the claim that `winner` wins the game, and from all of the set, with the explicit solution of the
/// arena near the initial states.
Validation validate_set(const model::Game& game, const StateSet& set, int winner, std::size_t max_vertices,
                        Budget& budget);

/// Keeps references to `game` and `budget`.
model::ProvedStates as_proved_states(const model::Game& game, StateSet states, Budget& budget);

}  // namespace haven::translate
