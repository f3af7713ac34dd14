#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "base/budget.hpp"
#include "base/statistics.hpp"
#include "haven/haven.hpp"

namespace haven::portfolio {

/// How `auto` uses an engine.
enum class Role : std::uint8_t {
  sprinter,   ///< Often done in milliseconds, so it gets a short try before any worker is started.
  leader,     ///< Usually the one that wins, so its worker runs alone at first and then keeps a core.
  favourite,  ///< A leader that always ends. While its iterations go on, the others get little time.
  racer,
  resident,  ///< Always ends, and its answer is too large to pass around: it never runs in a worker.
};

/// An engine in a race, bound to its game.
struct Entrant {
  std::string name;
  std::function<Result(Budget&, Statistics&)> run;
  Role role = Role::racer;
  /// Its latest counters.
  Statistics::Counters reached = {};
  /// Why it is out of the race; empty while it is in.
  std::string failure = {};
};

/// Runs the entrant once, from the start, and records in it how that went. `on_tick` is called as it runs,
/// with `reached` up to date. Throws Stopped only for what ends the whole race: time and cancellation.
std::optional<Result> attempt(Entrant& entrant, Budget budget, const std::function<void()>& on_tick);

}  // namespace haven::portfolio
