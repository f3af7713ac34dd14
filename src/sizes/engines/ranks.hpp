#pragma once

#include "sizes/engines/window.hpp"

namespace haven::sizes {

/// Ranks in the model's terms: how many cells have some value, where a mark is, or an array read as a number.
std::vector<words::Ranking> candidate_rankings(const Alphabet& alphabet);

/// A proof by this ranking that the attacker wins the sizes that the window guesses for him, or infinitely many of them. Nothing, and `is_hopeless`, if it fails for a small size already.
std::optional<words::Refutation> refute_by(const Game& game, const words::Ranking& ranking, const Window& window, bool& is_hopeless, Budget& budget);

}  // namespace haven::sizes
