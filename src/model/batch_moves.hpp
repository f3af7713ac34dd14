#pragma once

#include <memory>

#include "graph/batch_space.hpp"
#include "model/game.hpp"

namespace haven::model {

/// The game's moves on batches of states, with the keys of MachineCodec. Null unless all variables have
/// finite ranges, every value on the way provably fits 32 bits, and so do the arguments of each move
/// together.
std::unique_ptr<graph::BatchSpace> make_batch_moves(const Game& game, Budget& budget);

}  // namespace haven::model
