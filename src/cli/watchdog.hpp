// Makes a command's limits hard, and Ctrl-C prompt, wherever the command happens to be. The library stops
// itself and says what it reached; only if it has not done so a moment later does the watchdog end the
// process.
#pragma once

#include <functional>
#include <string>

#include "base/budget.hpp"
#include "base/pinned.hpp"

namespace haven::cli {

/// There can be one at a time.
class Watchdog : Pinned {
 public:
  /// `last_words(reason)` is what to print if the watchdog has to end the process over a limit.
  Watchdog(const Limits& limits, const std::function<std::string(const std::string&)>& last_words);
  ~Watchdog();

  /// What is left of the limits, with Ctrl-C as their cancellation.
  [[nodiscard]] Limits remaining() const;
  [[nodiscard]] double seconds() const { return seconds_since(start_); }

 private:
  Limits limits_;
  Clock::time_point start_ = Clock::now();
};

/// From now on Ctrl-C cancels what runs under a Watchdog, and otherwise ends the process with status 130.
void catch_interrupts();

bool was_interrupted();

}  // namespace haven::cli
