#pragma once

#include "circuit/proof/certificate.hpp"
#include "graph/strategy/play_state.hpp"

namespace haven::circuit {

/// The same game from one position, written as `PlayState::position` writes it. Throws InputError.
Game starting_at(const Game& game, std::string_view position, Budget& budget);

/// At an initial position that the winner wins, of which there must be one. Keeps references to all
/// arguments.
std::unique_ptr<graph::PlayState> start_play(const Game& game, const Certificate& certificate,
                                             Budget& budget);

}  // namespace haven::circuit
