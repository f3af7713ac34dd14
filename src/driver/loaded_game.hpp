#pragma once

#include <variant>

#include "haven/haven.hpp"
#include "words/game.hpp"

namespace haven::driver {

/// The kinds look alike: each has a `Game` and a `Certificate`, and in its namespace `winner_of`,
/// `find_flaw`, `explain`, `read_certificate` and `write_certificate`. The driver is written once against
/// those names.
using AnyGame = std::variant<words::Game>;

struct LoadedGame {
  AnyGame game;
  std::vector<std::string> warnings;
};

/// The driver's key to the public handle.
struct GameAccess {
  static Game wrap(LoadedGame loaded) { return Game(std::make_shared<const LoadedGame>(std::move(loaded))); }
  static const AnyGame& unwrap(const Game& game) { return game.loaded_->game; }
};

}  // namespace haven::driver
