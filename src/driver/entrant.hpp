#pragma once

#include <functional>
#include <optional>
#include <string>

#include "base/budget.hpp"
#include "base/statistics.hpp"
#include "haven/haven.hpp"

namespace haven::driver {

/// An engine in a race, bound to its game.
struct Entrant {
  std::string name;
  std::function<Result(Budget&, Statistics&)> run;
  bool is_sprinter = false;
  bool is_leader = false;
  /// Its latest counters.
  Statistics::Counters reached = {};
  /// Why it is out of the race; empty while it is in.
  std::string failure = {};
};

/// Runs the entrant once, from the start, and records in it how that went. `on_tick` is called as it runs,
/// with `reached` up to date. Throws Stopped only for what ends the whole race: time and cancellation.
std::optional<Result> attempt(Entrant& entrant, Budget budget, const std::function<void()>& on_tick);

}  // namespace haven::driver
