#pragma once

#include <string>
#include <variant>
#include <vector>

#include <map>
#include "base/certificate_json.hpp"
#include "words/game.hpp"
#include "words/ranking.hpp"

namespace haven::words {

/// Player 0's proof: a safe set that holds the initial words, that she can stay in and player 1 cannot leave.
struct WinningSet {
  Dfa words;
};

/// Player 1's proof that the initial word `start` is lost. It lists sets of words and then single words.
/// Each listed word is unsafe, or player 1 can force the play from it, in one move, to a word listed earlier.
struct Refutation {
  Word start;
  std::vector<Dfa> layers;
  std::vector<Word> lost_words;
  /// By layer. In such a layer he need only force an earlier one, or a lower rank in the same.
  std::map<std::size_t, Ranking> rankings = {};
};

/// The index is the winner.
using Certificate = std::variant<WinningSet, Refutation>;

inline int winner_of(const Certificate& certificate) { return static_cast<int>(certificate.index()); }

/// The members that a certificate on words has beyond the common ones, each after a comma.
std::string certificate_members(const Game& game, const Certificate& certificate);
std::string write_certificate(const Game& game, const Certificate& certificate);

/// Throws InputError or ForeignCertificate.
Certificate read_members(const Game& game, const JsonValue& root, int winner, Budget& budget);
inline Certificate read_certificate(const Game& game, const CertificateReader& reader, Budget& budget) {
  return read_members(game, reader.root(), reader.winner(), budget);
}

}  // namespace haven::words
