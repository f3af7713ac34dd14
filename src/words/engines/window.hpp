// A window is the set of words up to some length. The game on those is finite.
#pragma once

#include "words/game.hpp"

namespace haven::words {

/// The game in which nobody owns the words outside the window. Every certificate of player 1 for this game is
/// one for `game`.
Game restrict_to(const Dfa& window, const Game& game, Budget& budget);

/// Guesses at a language from its words up to a length. Near that edge they may be untypical, so there are
/// also guesses from shorter words only.
std::vector<Dfa> generalisations(const Dfa& short_words, std::size_t length, const Dfa& within,
                                 Budget& budget);

}  // namespace haven::words
