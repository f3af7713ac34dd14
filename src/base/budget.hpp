// Cooperative limits. Every loop whose length the input can inflate calls `poll`, which costs a
// subtraction, and a limit unwinds the computation as an exception.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>

#include "haven/error.hpp"
#include "haven/limits.hpp"

namespace haven {

using Clock = std::chrono::steady_clock;

inline double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

enum class Limit : std::uint8_t { time, memory, cancel, turn };

class Stopped : public LimitReached {
 public:
  explicit Stopped(Limit limit);
  [[nodiscard]] Limit limit() const { return limit_; }

 private:
  Limit limit_;
};

/// An engine has found that more time would not help it.
class GaveUp : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Budget {
 public:
  explicit Budget(const Limits& limits = {});

  /// The same limits, and an end after `seconds` at the latest (Limit::turn).
  [[nodiscard]] Budget turn(double seconds) const;

  /// Lifts the end of the turn: an engine that has its answer should get to finish.
  void extend_turn() { turn_end_ = Clock::time_point::max(); }

  /// How many threads the computation may keep busy, the calling one included. At first, one.
  [[nodiscard]] unsigned threads() const { return threads_; }
  void allow_threads(unsigned threads) { threads_ = threads; }

  /// The same limits for another thread, which neither logs nor ticks.
  [[nodiscard]] Budget for_other_thread() const;

  /// `callback` runs from within `poll`, about ten times a second.
  void on_tick(std::function<void()> callback) { tick_ = std::move(callback); }

  /// Write to it through base/log.hpp.
  [[nodiscard]] const Log& log() const { return log_; }
  void redirect_log(std::function<void(const std::string&)> write) {
    if (log_.write) log_.write = std::move(write);
  }

  /// Accounts for `work` steps of some nanoseconds each. Throws Stopped.
  void poll(std::size_t work = 1) {
    credit_ -= static_cast<std::int64_t>(work);
    if (credit_ < 0) enforce();
  }

  /// Looks at the limits now. Throws Stopped.
  void enforce();

  /// Looks at the limits now; for callbacks of libraries that an exception must not cross.
  std::optional<Limit> reached();

  [[nodiscard]] double seconds_left() const { return -seconds_since(deadline_); }
  [[nodiscard]] std::size_t memory_bytes() const { return memory_bytes_; }
  [[nodiscard]] std::optional<std::size_t> vertices() const { return vertices_; }

 private:
  Clock::time_point deadline_ = Clock::time_point::max();
  Clock::time_point turn_end_ = Clock::time_point::max();
  Clock::time_point next_memory_look_;
  Clock::time_point next_tick_;
  std::size_t memory_bytes_;
  std::optional<std::size_t> vertices_;
  const std::atomic<bool>* cancel_;
  Log log_;
  std::function<void()> tick_;
  unsigned threads_ = 1;
  std::int64_t credit_ = 0;
};

}  // namespace haven
