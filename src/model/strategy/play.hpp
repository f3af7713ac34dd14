#pragma once

#include "graph/strategy/play_state.hpp"
#include "model/strategy/strategy.hpp"

namespace haven::model {

/// The same game from one position, written as `PlayState::position` writes it. Variables that it leaves out
/// have the values of some initial state. Throws InputError.
Game starting_at(const Game& game, std::string_view position, Budget& budget);

/// At the strategy's start. Keeps references to `game` and `budget`.
std::unique_ptr<graph::PlayState> start_play(const Game& game, const Strategy& strategy, Budget& budget);

}  // namespace haven::model
