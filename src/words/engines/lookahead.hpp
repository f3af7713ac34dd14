// The one-move question that all word engines ask of a set W: at which of its words does player 0 have no
// move into W, and at which can player 1 leave it?
//
// One subset construction answers both. While it reads a word, it follows W and the two players' sets, and
// collects the pairs (state of the transducer, state of W on what was written). W's sink takes part, so at
// the end of the word the pairs tell both whether a successor is inside W and whether one is outside.
// Only prefixes of W's words are visited.
#pragma once

#include <optional>

#include "base/budget.hpp"
#include "words/game.hpp"

namespace haven::words {

/// `set` without the words at which player 0 cannot stay in it for one more move. Minimal.
Dfa shrink(const Game& game, const Dfa& set, Budget& budget);

struct Escape {
  Word word;
  /// Player 0 is stuck at the word; else player 1 leaves from it.
  bool is_forced = false;
};

/// A shortest word at which player 0 is stuck; if there is none, a shortest one from which player 1 leaves.
std::optional<Escape> find_escape(const Game& game, const Dfa& set, Budget& budget);

}  // namespace haven::words
