#pragma once

#include <memory>

#include "graph/explorer.hpp"
#include "model/game.hpp"

namespace haven::model {

/// The game for the explorer, with the keys of `make_codec`. Keeps references to both arguments.
std::unique_ptr<graph::Space> make_space(const Game& game, Budget& budget);

}  // namespace haven::model
