// The game as text in other formats, with the same winner. Each function throws InputError where the format
// cannot hold the game.
#pragma once

#include <functional>

#include "graph/explorer.hpp"
#include "graph/game.hpp"

namespace haven::graph {

/// All that the space's initial vertices reach, as a parity game. The play starts at those that `is_initial`
/// takes, by their place in the space's listing.
std::string to_pgsolver(Space& space, const std::function<bool(std::size_t)>& is_initial,
                        std::size_t max_vertices, Budget& budget);

std::string to_hv(const Game& game, Budget& budget);

}  // namespace haven::graph
