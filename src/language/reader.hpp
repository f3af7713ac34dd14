#pragma once

#include <variant>

#include "graph/game.hpp"
#include "language/parameters.hpp"
#include "model/game.hpp"
#include "words/game.hpp"

namespace haven::language {

using HvGame = std::variant<graph::Game, words::Game, model::Game>;

/// Reads a .hv file, in whichever of the three forms it gives its arena. Throws InputError.
HvGame read_hv(const Source& source, const Overrides& overrides, std::vector<std::string>& warnings,
               Budget& budget);

}  // namespace haven::language
