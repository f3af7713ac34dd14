#pragma once

#include <cstdint>
#include <span>

#include "base/statistics.hpp"
#include "driver/loaded_game.hpp"

namespace haven::driver {

struct Engine {
  /// How `auto` uses an engine.
  enum class Role : std::uint8_t {
    sprinter,  ///< Often done in milliseconds, so it gets a short try before any worker is started.
    leader,    ///< Usually the one that wins, so its worker runs alone at first and then keeps a core.
    racer,
    resident,  ///< Always ends, and its answer is too large to pass around: it never runs in a worker.
  };

  std::string_view name;
  std::string_view kind;
  Role role;
  /// Whether `auto` should enter it.
  bool (*suits)(const AnyGame&);
  /// Solves, checks and explains. Throws Stopped or GaveUp.
  Result (*run)(const AnyGame&, const Options&, Budget&, Statistics&);
};

/// In the order in which `auto` tries them.
std::span<const Engine> engine_table();

}  // namespace haven::driver
