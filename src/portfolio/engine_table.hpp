#pragma once

#include <span>

#include "haven/haven.hpp"
#include "portfolio/any_game.hpp"
#include "portfolio/member.hpp"

namespace haven::portfolio {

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

}  // namespace haven::portfolio
