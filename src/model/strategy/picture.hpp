#pragma once

#include "model/game.hpp"

namespace haven::model {

/// The states near the initial ones, as a graph.
std::string draw_arena(const Game& game, std::size_t max_vertices, Budget& budget);

}  // namespace haven::model
