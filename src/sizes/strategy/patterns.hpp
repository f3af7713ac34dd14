#pragma once

#include "sizes/game.hpp"

namespace haven::sizes {

struct Patterns {
  /// About the cells, in the .hv language. All words of the set satisfy them.
  std::vector<std::string> formulas;
  /// A shortest word outside the set that does so too, if there is one.
  std::optional<Word> exception;
};

/// What tells the words of `set` from the others of `context`. Both are minimal, and ignore which of their
/// heads a word has.
Patterns patterns_of(const Game& game, const Dfa& set, const Dfa& context, Budget& budget);

}  // namespace haven::sizes
