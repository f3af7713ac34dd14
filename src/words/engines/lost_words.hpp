#pragma once

#include "words/proof/descent.hpp"

namespace haven::words {

/// Player 1's proof as it grows, by rounds of the attractor and by descents.
class LostWords {
 public:
  /// Keeps a reference to `game`. It starts with the unsafe words.
  LostWords(const Game& game, Budget& budget);

  /// False if the round adds nothing.
  bool attract(Budget& budget);

  /// Adds what descends by this ranking. `short_words` are the lost words up to the length `horizon`; what
  /// descends of those is generalised to the words of `within`. False if that adds nothing.
  bool descend(const Ranking& ranking, const RankedMoves& moves, const Dfa& short_words, std::size_t horizon,
               const Dfa& within, Budget& budget);

  /// The safe words that are not known to be lost.
  [[nodiscard]] const Dfa& remaining() const { return remaining_; }
  /// It has no start word.
  [[nodiscard]] const Refutation& proof() const { return proof_; }

 private:
  const Game* game_;
  Dfa remaining_;
  Refutation proof_;
};

/// The largest part of `set` that descends, if it takes at most so many rounds to find.
std::optional<Dfa> descending_part(const Game& game, const Ranking& ranking, const RankedMoves& moves,
                                   Dfa set, const Dfa& lost, std::size_t rounds, Budget& budget);

/// Each way to rank by these weights of the letters, the likeliest first.
std::vector<Ranking> rankings_by(const std::vector<std::vector<int>>& weights);

}  // namespace haven::words
