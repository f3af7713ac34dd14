#pragma once

#include <mutex>
#include "haven/haven.hpp"
#include "portfolio/task.hpp"

namespace haven::api {

using portfolio::AnyGame;

struct LoadedGame {
  /// Left out if `family` stands for it.
  std::optional<AnyGame> game;
  std::vector<std::string> warnings;
  std::shared_ptr<const sizes::Family> family = nullptr;
  bool has_parameters = false;

  /// The family's game, once something has needed it.
  struct Expansion {
    std::mutex mutex;
    std::optional<AnyGame> game;
  };
  std::unique_ptr<Expansion> expansion = std::make_unique<Expansion>();
};

/// The library's key to the public handle.
struct GameAccess {
  /// Adds the warnings that all kinds share.
  static Game wrap(LoadedGame loaded, Budget& budget);
  /// Expands a family's arrays if that has been put off. Throws InputError if it cannot, as when their size
  /// is free.
  static const AnyGame& unwrap(const Game& game, const Limits& limits = {});
  static const sizes::Family* family_of(const Game& game) { return game.loaded_->family.get(); }
  static bool has_free_size(const Game& game) { return family_of(game) != nullptr && !family_of(game)->size; }
  static bool has_parameters(const Game& game) { return game.loaded_->has_parameters; }
  /// Keeps a reference to `game`.
  static portfolio::Task task_for(const Game& game, const Options& options, portfolio::Purpose purpose);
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
