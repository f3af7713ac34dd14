#pragma once

#include "words/proof/certificate.hpp"

namespace haven::words {

/// Whether the certificate shows that its winner wins from this word.
bool covers(const Certificate& certificate, std::span<const Letter> word);

/// The winner's move from a word that is covered. Nothing if player 1 has to leave it to player 0, where both
/// own the word.
std::optional<Word> winning_successor(const Game& game, const Certificate& certificate, const Word& word,
                                      Budget& budget);

}  // namespace haven::words
