#pragma once

#include <array>

#include "sizes/game.hpp"
#include "words/proof/certificate.hpp"

namespace haven::sizes {

/// Each case is a set of words that one player wins, with its proof. Which sizes that decides follows from
/// the initial words, so the start word of a refutation does not count.
using Certificate = std::vector<words::Certificate>;

inline Player winner_in(const Game& game, const words::Certificate& one) {
  return words::winner_of(one) == 1 ? game.attacker : 1 - game.attacker;
}

/// The words from which the case says that its winner wins.
Dfa claimed_words(const Game& game, const words::Certificate& one, Budget& budget);

/// The sizes that a player wins if he wins from these words. Player 0 needs all initial words, and player 1
/// one.
SizeSet sizes_won(const Game& game, Player player, const Dfa& set, Budget& budget);
/// By player.
std::array<SizeSet, 2> sizes_won(const Game& game, const Certificate& certificate, Budget& budget);

/// The first condition that a case breaks, with a witness.
std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget);

/// `winner` is for one size; without it, the size is free.
std::string write_certificate(const Game& game, const Certificate& certificate, std::optional<int> winner);
/// Throws InputError or ForeignCertificate.
Certificate read_certificate(const Game& game, const CertificateReader& reader, Budget& budget);

}  // namespace haven::sizes
