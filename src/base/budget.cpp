#include "base/budget.hpp"

#include <algorithm>

#include "base/memory.hpp"

namespace haven {
namespace {

constexpr std::int64_t work_between_looks = 2048;
constexpr auto memory_look_interval = std::chrono::milliseconds(3);
constexpr auto tick_interval = std::chrono::milliseconds(100);

const char* describe(Limit limit) {
  switch (limit) {
    case Limit::time: return "the time limit was reached";
    case Limit::memory: return "the memory limit was reached";
    case Limit::cancel: return "interrupted";
    case Limit::turn: break;
  }
  return "its turn ended";
}

Clock::time_point after(double seconds) {
  constexpr double decades = 1e9;  // Far enough, and clear of the clock's overflow.
  const std::chrono::duration<double> span(std::clamp(seconds, 0.0, decades));
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(span);
}

}  // namespace

Stopped::Stopped(Limit limit) : LimitReached(describe(limit)), limit_(limit) {}

Budget::Budget(const Limits& limits)
    : next_memory_look_(Clock::now() + (limits.megabytes ? Clock::duration() : memory_look_interval)),
      next_tick_(Clock::now() + tick_interval),
      memory_bytes_(memory_limit_bytes(limits.megabytes)),
      vertices_(limits.vertices),
      cancel_(limits.cancel),
      log_(limits.log) {
  if (limits.seconds) deadline_ = after(*limits.seconds);
}

Budget Budget::turn(double seconds) const {
  Budget shorter = *this;
  shorter.turn_end_ = std::min(turn_end_, after(seconds));
  return shorter;
}

Budget Budget::for_other_thread() const {
  Budget quiet = *this;
  quiet.log_ = {};
  quiet.tick_ = nullptr;
  quiet.threads_ = 1;
  return quiet;
}

void Budget::enforce() {
  credit_ = work_between_looks;
  if (const auto limit = reached()) throw Stopped(*limit);
}

std::optional<Limit> Budget::reached() {
  if (cancel_ != nullptr && cancel_->load(std::memory_order_relaxed)) return Limit::cancel;
  const auto now = Clock::now();
  if (now >= deadline_) return Limit::time;
  if (now >= next_memory_look_) {
    if (resident_bytes() > memory_bytes_) return Limit::memory;
    next_memory_look_ = now + memory_look_interval;
  }
  if (now >= turn_end_) return Limit::turn;
  if (tick_ && now >= next_tick_) {
    next_tick_ = now + tick_interval;
    tick_();
  }
  return std::nullopt;
}

}  // namespace haven
