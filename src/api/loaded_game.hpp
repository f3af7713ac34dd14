#pragma once

#include <variant>

#include "circuit/game.hpp"
#include "graph/game.hpp"
#include "haven/haven.hpp"
#include "model/game.hpp"
#include "words/game.hpp"

namespace haven::driver {

/// The kinds look alike: each has a `Game` and a `Certificate`, and in its namespace `winner_of`,
/// `find_flaw`, `explain`, `validate`, `read_certificate` and `write_certificate`. The driver is written once
/// against those names.
using AnyGame = std::variant<graph::Game, words::Game, model::Game, circuit::Game>;

struct LoadedGame {
  AnyGame game;
  std::vector<std::string> warnings;
};

/// The driver's key to the public handle.
struct GameAccess {
  /// Adds the warnings that all kinds share.
  static Game wrap(LoadedGame loaded, Budget& budget);
  static const AnyGame& unwrap(const Game& game) { return game.loaded_->game; }
};

/// Runs `action` for a function of the public interface, and lets out only the exceptions that those name.
template <class Action>
auto publicly(Action action) {
  try {
    return action();
  } catch (const std::bad_alloc&) {
    throw Stopped(Limit::memory);
  } catch (const GaveUp& reason) {
    throw LimitReached(reason.what());
  } catch (const terms::TooDeep& reason) {
    throw InputError(reason.what());
  }
}

}  // namespace haven::driver
