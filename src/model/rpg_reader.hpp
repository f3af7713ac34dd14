// Reactive program games, the .rpg format of Heim and Dimitrova (POPL 2024).
#pragma once

#include "base/source.hpp"
#include "model/game.hpp"

namespace haven::model {

/// Judges by the start of a text.
bool looks_like_rpg(std::string_view start);

Game read_rpg(const Source& source, Budget& budget);

}  // namespace haven::model
