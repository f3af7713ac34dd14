#pragma once

#include <span>

#include "portfolio/conclude.hpp"
#include "portfolio/schedule.hpp"

namespace haven::portfolio {

/// Why `auto` leaves an engine out of a game, if it does.
using Objection = std::optional<std::string>;

struct Engine {
  std::string_view name;
  std::string_view kind;
  Allotment (*allotment)(const AnyGame&);
  Objection (*objection)(const AnyGame&);
  /// Throws Stopped or GaveUp.
  Answer (*solve)(const Task&, Budget&, Statistics&);
};

std::span<const Engine> engine_table();

}  // namespace haven::portfolio
