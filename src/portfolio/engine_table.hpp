#pragma once

#include <span>

#include "portfolio/entrant.hpp"
#include "api/loaded_game.hpp"

namespace haven::driver {

struct Engine {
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
