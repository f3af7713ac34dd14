// The block format (.rsg, .txt) of L*-PSynth, with `Safe` blocks and `_` for the empty word.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/source.hpp"
#include "words/game.hpp"

namespace haven::words {

/// Judges by the start of a text.
bool looks_like_blocks(std::string_view start);

Game read_blocks(const Source& source, std::vector<std::string>& warnings, Budget& budget);

}  // namespace haven::words
