#pragma once

#include "model/strategy/strategy.hpp"
#include "sizes/proof/certificate.hpp"

namespace haven::sizes {

/// All the words that the cases give to a player.
Dfa won_words(const Game& game, const Certificate& certificate, Player player, Budget& budget);

/// For the expanded model of a size that the certificate decides. Keeps references to `expanded` and
/// `budget`.
model::Strategy strategy_of(const std::shared_ptr<const Game>& game, const Certificate& certificate,
                            const model::Game& expanded, std::size_t size, Budget& budget);

/// A warning, if a range and no guard stops a move of player 1 in a state that a play may reach at a size
/// that player 0 wins.
std::optional<std::string> range_warning(const Game& game, const Certificate& certificate, Budget& budget);

}  // namespace haven::sizes
