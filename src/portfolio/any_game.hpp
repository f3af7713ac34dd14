#pragma once

#include <variant>

#include "circuit/game.hpp"
#include "graph/game.hpp"
#include "model/game.hpp"
#include "words/game.hpp"

namespace haven::portfolio {

/// The kinds look alike: each has a `Game` and a `Certificate`, and in its namespace `winner_of`,
/// `find_flaw`, `explain`, `validate`, `read_certificate` and `write_certificate`. Code for all kinds is
/// written once against those names.
using AnyGame = std::variant<graph::Game, words::Game, model::Game, circuit::Game>;

}  // namespace haven::portfolio
