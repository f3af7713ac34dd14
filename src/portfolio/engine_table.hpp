#pragma once

#include <span>

#include "portfolio/conclude.hpp"
#include "portfolio/schedule.hpp"

namespace haven::portfolio {

/// Why `auto` leaves an engine out of a game, if it does.
using Objection = std::optional<std::string>;

/// What earns an engine for models another allotment than its usual one, in some races.
enum class Merit : std::uint8_t {
  none,
  /// It starts at once even on thousands of variables.
  quick_start,
  /// Its sets are large, which makes for a good shield.
  large_sets,
  /// The same, and it needs no more time for them than it usually gets.
  large_sets_soon,
};

struct Engine {
  std::string_view name;
  std::string_view kind;
  Allotment (*allotment)(const AnyGame&);
  Objection (*objection)(const AnyGame&);
  /// Throws Stopped or GaveUp.
  Answer (*solve)(const Task&, Budget&, Statistics&);
  Merit merit = Merit::none;
};

std::span<const Engine> engine_table();

}  // namespace haven::portfolio
