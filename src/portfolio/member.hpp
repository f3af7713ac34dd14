#pragma once

#include <functional>
#include <optional>
#include <string>

#include "base/budget.hpp"
#include "base/statistics.hpp"
#include "haven/haven.hpp"
#include "portfolio/schedule.hpp"

namespace haven::portfolio {

/// An engine in a portfolio, bound to its game.
struct Member {
  std::string name;
  /// Solves, checks and explains. Throws Stopped or GaveUp.
  std::function<Result(Budget&, Statistics&)> run;
  Allotment allotment = {};
  /// Its latest counters.
  Statistics::Counters reached = {};
  bool has_answer = false;
  /// Why it is out of the race; empty while it is in.
  std::string failure = {};
};

/// For `Member::run`: tells the race and the log that the search is over, and the check begins.
void announce_answer(Clock::time_point start, const Budget& budget, Statistics& stats);

/// Runs the member once, from the start, and records in it how that went. `on_tick` is called as it runs,
/// with `reached` up to date. Throws only what ends the whole race: InputError, and Stopped for time and
/// cancellation.
std::optional<Result> attempt(Member& member, Budget budget, const std::function<void()>& on_tick);

}  // namespace haven::portfolio
