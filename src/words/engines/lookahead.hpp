// Looks one move ahead from all words of a set W at once. Every engine for words needs to know at which words
// of W player 0 has no move into W, and at which player 1 has a move out of it.
//
// One subset construction answers both. While it reads a word, it tracks the states of W and of the two
// players' sets. It also tracks all pairs of a state of the transducer and the state that W reaches on what
// the transducer has written. W's sink counts as a state here. So at the end of the word, the pairs tell both
// whether some successor is inside W and whether some successor is outside. Only prefixes of W's words are
// visited.
#pragma once

#include <optional>

#include "base/budget.hpp"
#include "words/game.hpp"

namespace haven::words {

/// `set` without the words at which player 0 cannot stay in it for one more move. The result is minimal.
Dfa shrink(const Game& game, const Dfa& set, Budget& budget);

/// A word of a set at which player 0 cannot keep the play in the set.
struct Violation {
  Word word;
  /// True if player 0 has no move into the set, and false if player 1 has a move out of it.
  bool is_existential = false;
};

/// A shortest existential violation, or if there is none, a shortest universal one.
std::optional<Violation> find_violation(const Game& game, const Dfa& set, Budget& budget);

}  // namespace haven::words
