#pragma once

#include "api/loaded_game.hpp"
#include "portfolio/proof.hpp"

namespace haven::api {

/// Solves the game. Throws LimitReached if it stays unknown, and InputError if it has free parameters.
portfolio::AnyProof prove(const Game& game, Options options);

}  // namespace haven::api
