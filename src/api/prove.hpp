#pragma once

#include "api/loaded_game.hpp"
#include "portfolio/proof.hpp"
#include "portfolio/sizes.hpp"
#include "portfolio/task.hpp"

namespace haven::api {

/// Solves the game. Throws LimitReached if the winner stays unknown.
std::string certificate_for(const Game& game, Options options, portfolio::Purpose purpose);

/// Solves the game, and reads the very text that was checked. Throws LimitReached if the winner stays
/// unknown, and InputError if the game has free parameters.
portfolio::AnyProof prove(const Game& game, const Options& options,
                          portfolio::Purpose purpose = portfolio::Purpose::strategy);

/// For a purpose that the engine `sizes` serves too.
std::variant<portfolio::AnyProof, portfolio::SizedProof> prove_in_any_form(const Game& game,
                                                                           const Options& options,
                                                                           portfolio::Purpose purpose);
/// For a game whose size is free. Some sizes may stay undecided.
portfolio::SizedProof prove_every_size(const Game& game, const Options& options);

}  // namespace haven::api
