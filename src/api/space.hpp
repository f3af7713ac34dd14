#pragma once

#include "api/loaded_game.hpp"
#include "graph/explorer.hpp"

namespace haven::api {

/// The game for an explorer. A graph starts at all its vertices. Keeps references to both arguments.
std::unique_ptr<graph::Space> make_space(const AnyGame& game, Budget& budget);

}  // namespace haven::api
