#pragma once

#include "graph/proof/certificate.hpp"
#include "graph/strategy/referee.hpp"

namespace haven::graph {

/// The same game from one position, written as a referee writes it. Throws InputError.
Game starting_at(const Game& game, std::string_view position, Budget& budget);

/// At an initial position that the winner wins, of which there must be one. Keeps references to all
/// arguments.
std::unique_ptr<Referee> make_referee(const Game& game, const Certificate& certificate, Budget& budget);

}  // namespace haven::graph
