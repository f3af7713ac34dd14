#include "cli/watchdog.hpp"

#include <sys/time.h>

#include <csignal>

#include "base/descriptor.hpp"
#include "base/memory.hpp"
#include "cli/commands.hpp"

namespace haven::cli {
namespace {

constexpr suseconds_t tick_microseconds = 10'000;
/// How many ticks the library gets to stop by itself.
constexpr int grace_for_time = 25;
constexpr int grace_for_memory = 3;

/// Shared with the signal handlers; only the atomics change while the timer runs.
struct Watch {
  std::atomic<bool> is_on = false;
  std::atomic<bool> interrupted = false;
  std::atomic<int> ticks_late = 0;
  std::atomic<int> ticks_too_large = 0;
  Clock::time_point start;
  Limits limits;
  std::string on_time;
  std::string on_memory;
};

Watch watch;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables): handlers take no context

void set_timer(suseconds_t microseconds) {
  const itimerval timer = {{0, microseconds}, {0, microseconds}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

[[noreturn]] void end_process(Exit status, std::string_view last_words) {
  write_all(STDOUT_FILENO, last_words);
  _exit(static_cast<int>(status));
}

void on_tick(int /*signal*/) {
  const int saved_errno = errno;
  const Limits& limits = watch.limits;
  const bool is_late = watch.interrupted || (limits.seconds && seconds_since(watch.start) > *limits.seconds);
  if (is_late && ++watch.ticks_late > grace_for_time) {
    if (watch.interrupted) end_process(Exit::interrupted, "");
    end_process(Exit::unknown, watch.on_time);
  }
  const bool is_too_large = limits.megabytes && (resident_bytes() >> 20U) >= *limits.megabytes;
  watch.ticks_too_large = is_too_large ? watch.ticks_too_large + 1 : 0;
  if (watch.ticks_too_large > grace_for_memory) end_process(Exit::unknown, watch.on_memory);
  errno = saved_errno;
}

void on_interrupt(int /*signal*/) {
  if (!watch.is_on) end_process(Exit::interrupted, "");
  watch.interrupted = true;
  set_timer(tick_microseconds);
}

void handle(int signal, void (*handler)(int)) {
  struct sigaction action{};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigaction(signal, &action, nullptr);
}

}  // namespace

Watchdog::Watchdog(const Limits& limits, const std::function<std::string(const std::string&)>& last_words)
    : limits_(limits) {
  limits_.cancel = &watch.interrupted;
  watch.start = start_;
  watch.limits = limits;
  watch.on_time = last_words(Stopped(Limit::time).what());
  watch.on_memory = last_words(Stopped(Limit::memory).what());
  handle(SIGALRM, on_tick);
  watch.is_on = true;
  if (limits.seconds || limits.megabytes) set_timer(tick_microseconds);
}

Watchdog::~Watchdog() {
  watch.is_on = false;
  set_timer(0);
}

Limits Watchdog::remaining() const {
  Limits rest = limits_;
  if (rest.seconds) *rest.seconds -= seconds();
  return rest;
}

void catch_interrupts() {
  handle(SIGINT, on_interrupt);
  handle(SIGXFSZ, SIG_IGN);  // A limit on file size is then an error like a full disk.
}

bool was_interrupted() { return watch.interrupted; }

}  // namespace haven::cli
