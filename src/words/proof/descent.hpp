// Wins of player 1 that take the longer, the longer the word is. No list of layers proves those, but a rank
// does: if he can always force it down, or else win, then he wins, because a rank cannot fall for ever.
#pragma once

#include <map>

#include "words/proof/certificate.hpp"

namespace haven::words {

/// The moves of a game, sorted by how much they change a rank at most.
class RankedMoves {
 public:
  RankedMoves(const Game& game, const Ranking& ranking, Budget& budget);

  /// The key `unbounded` has the moves that may raise it by more than the ranking's bound.
  [[nodiscard]] const std::map<int, automata::Transducer>& by_change() const { return by_change_; }
  static constexpr int unbounded = 1 << 20;

 private:
  std::map<int, automata::Transducer> by_change_;
};

/// From which words of a set player 1 can lower the rank, without leaving the set except for words that are
/// lost already.
class Descent {
 public:
  /// Keeps references to all but `set` and `lost`.
  Descent(const Game& game, const Ranking& ranking, const RankedMoves& moves, Dfa set, Dfa lost,
          Budget& budget)
      : game_(game),
        ranking_(ranking),
        moves_(moves),
        set_(std::move(set)),
        lost_(std::move(lost)),
        budget_(budget) {}

  /// Includes the lost words.
  const Dfa& descending() { return within(ranking_.moves, 0); }

  /// His move from a word of a set that descends as a whole. It needs no memory of the play.
  std::optional<Word> successor(const Word& word);

 private:
  /// The lost words, and those of the set at which he gets the rank below where it started within so many
  /// moves, when it has changed by `change` so far.
  const Dfa& within(int moves, int change);
  const Dfa& after(int moves, int change, int step) { return within(moves - 1, change + step); }

  const Game& game_;
  const Ranking& ranking_;
  const RankedMoves& moves_;
  Dfa set_;
  Dfa lost_;
  Budget& budget_;
  std::map<std::pair<int, int>, Dfa> known_;
};

}  // namespace haven::words
