#pragma once

#include "api/loaded_game.hpp"
#include "portfolio/proof.hpp"
#include "portfolio/task.hpp"

namespace haven::api {

/// Solves the game, and reads the very text that was checked. Throws LimitReached if the winner stays
/// unknown, and InputError if the game has free parameters.
portfolio::AnyProof prove(const Game& game, const Options& options,
                          portfolio::Purpose purpose = portfolio::Purpose::strategy);

/// The same for what each player wins of a model, from any state.
std::array<terms::Term, 2> prove_regions(const Game& game, const Options& options);

}  // namespace haven::api
