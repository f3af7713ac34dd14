#pragma once

#include <string>
#include <variant>
#include <vector>

#include "base/certificate_json.hpp"
#include "words/game.hpp"
#include <map>

namespace haven::words {

/// Player 0's proof: a safe set that holds the initial words, that she can stay in and player 1 cannot leave.
struct WinningSet {
  Dfa words;
};

/// A measure of words that cannot fall for ever. The order of the measures is that of their names in a certificate.
struct Ranking {
  static constexpr int max_bound = 16;
  static constexpr int max_moves = 64;

  enum class Measure : std::uint8_t {
    total,       ///< The sum of the letters' weights.
    before,      ///< How many letters come before the first that has a weight.
    after,       ///< How many letters there are from that one on.
    from_left,   ///< The weights as the digits of a number, among words of one length.
    from_right,  ///< The same, with the last letter counting most.
  };

  Measure measure = Measure::total;
  /// By letter; from 0 to `max_bound`.
  std::vector<int> weights;
  /// Within so many moves, the rank has to be lower.
  int moves = 1;
  /// Changes are followed only this far. A greater fall counts as this one, and a greater rise as hopeless.
  int bound = 1;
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
