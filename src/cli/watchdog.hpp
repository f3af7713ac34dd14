// Makes a command's limits hard, and Ctrl-C prompt, wherever the command happens to be. The library stops
// itself and says what it reached; only if it has not done so a moment later does the watchdog end the
// process.
#pragma once

#include <functional>
#include <string>

#include "cli/stopwatch.hpp"
#include "haven/limits.hpp"

namespace haven::cli {

/// There can be one at a time.
class Watchdog {
 public:
  /// From the reason for "unknown", what to print if the watchdog has to end the process over a limit.
  using LastWords = std::function<std::string(const std::string&)>;

  Watchdog(Limits limits, const LastWords& last_words);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

  /// For when more is known. `last_words` is called now, since a signal handler cannot call it.
  static void set_last_words(const LastWords& last_words);

  /// What is left of the limits, with Ctrl-C as their cancellation.
  [[nodiscard]] Limits remaining() const;
  [[nodiscard]] double seconds() const { return stopwatch_.seconds(); }

 private:
  Limits limits_;
  Stopwatch stopwatch_;
};

/// Sets up the program's signals. From now on Ctrl-C cancels what runs under a Watchdog, and otherwise ends
/// the process with status 130.
void handle_signals();

bool was_interrupted();

}  // namespace haven::cli
