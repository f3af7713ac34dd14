#pragma once

#include "words/proof/certificate.hpp"

namespace haven::words {

/// Whether the certificate shows that its winner wins from this word.
bool covers(const Certificate& certificate, std::span<const Letter> word);

/// The winner's move from a word that is covered. At a word that both players own, player 1 may have
/// to win by passing the move to player 0, and then there is none.
std::optional<Word> winning_successor(const Game& game, const Certificate& certificate, const Word& word,
                                      Budget& budget);

}  // namespace haven::words
