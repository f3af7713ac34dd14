#pragma once

#include "sizes/engines/window.hpp"

namespace haven::sizes {

/// Ranks in the model's terms: how many cells have some value, where a mark is, or an array read as a number.
std::vector<words::Ranking> candidate_rankings(const Alphabet& alphabet);

/// A size in the window that the attacker wins, on which to try a ranking first.
std::optional<std::size_t> trial_size(const Game& game, const Window& window);

/// A proof by this ranking that the attacker wins infinitely many of the sizes that the window guesses for
/// him. A descent may end in words that an earlier one has won, as when the defender can undo progress a few
/// times.
std::optional<words::Refutation> refute_by(const Game& game, const words::Ranking& ranking,
                                           const Window& window, std::size_t max_descents, Budget& budget);

}  // namespace haven::sizes
