#pragma once

#include "haven/haven.hpp"
#include "portfolio/any_game.hpp"

namespace haven::api {

using portfolio::AnyGame;

struct LoadedGame {
  AnyGame game;
  std::vector<std::string> warnings;
};

/// The library's key to the public handle.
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

}  // namespace haven::api
