// The log behind -v and -vv. It travels with the Budget, so whatever can take long can also say what it does.
// The portfolio puts the engine's name before each of an engine's lines.
#pragma once

#include <fmt/core.h>

#include "base/budget.hpp"

namespace haven {

/// For lines whose arguments are costly to work out.
inline bool logs_steps(const Budget& budget) { return budget.log().write && budget.log().verbosity >= 1; }
inline bool logs_details(const Budget& budget) { return budget.log().write && budget.log().verbosity >= 2; }

/// For -v: something that happens a few times in a run, such as a translation.
template <class... Arguments>
void log_step(const Budget& budget, fmt::format_string<Arguments...> format, Arguments&&... arguments) {
  if (logs_steps(budget)) budget.log().write(fmt::format(format, std::forward<Arguments>(arguments)...));
}

/// For -vv: an iteration or a guess.
template <class... Arguments>
void log_detail(const Budget& budget, fmt::format_string<Arguments...> format, Arguments&&... arguments) {
  if (logs_details(budget)) budget.log().write(fmt::format(format, std::forward<Arguments>(arguments)...));
}

}  // namespace haven
