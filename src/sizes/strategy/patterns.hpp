#pragma once

#include "sizes/game.hpp"

namespace haven::sizes {

/// Formulas about the cells, in the .hv language, that a word of `context` satisfies exactly if it is in `set`. Nothing if local patterns are not enough. Both sets are minimal, and ignore which of their heads a word has.
std::optional<std::vector<std::string>> as_patterns(const Game& game, const Dfa& set, const Dfa& context, Budget& budget);

}  // namespace haven::sizes
