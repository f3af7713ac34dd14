#include "cli/watchdog.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <tuple>

#include "cli/commands.hpp"
#include "haven/memory.hpp"

namespace haven::cli {
namespace {

constexpr suseconds_t tick_microseconds = 10'000;
/// How many ticks the library gets to stop by itself.
constexpr int grace_for_time = 25;
constexpr int grace_for_memory = 3;

/// Shared with the signal handlers. The members that are not atomic change only while no tick can come.
struct Watch {
  std::atomic<bool> is_on = false;
  std::atomic<bool> interrupted = false;
  std::atomic<int> ticks_late = 0;
  std::atomic<int> ticks_too_large = 0;
  Stopwatch stopwatch;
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
  std::ignore = write(STDOUT_FILENO, last_words.data(), last_words.size());
  _exit(static_cast<int>(status));
}

void on_tick(int /*signal*/) {
  const int saved_errno = errno;
  const Limits& limits = watch.limits;
  const bool is_late = watch.interrupted || (limits.seconds && watch.stopwatch.seconds() > *limits.seconds);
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

Watchdog::Watchdog(Limits limits, const LastWords& last_words) : limits_(std::move(limits)) {
  limits_.cancel = &watch.interrupted;
  watch.stopwatch = stopwatch_;
  watch.limits = limits_;
  set_last_words(last_words);
  handle(SIGALRM, on_tick);
  watch.is_on = true;
  if (limits_.seconds || limits_.megabytes) set_timer(tick_microseconds);
}

Watchdog::~Watchdog() {
  watch.is_on = false;
  set_timer(0);
}

void Watchdog::set_last_words(const LastWords& last_words) {
  std::string on_time = last_words("the time limit was reached");
  std::string on_memory = last_words("the memory limit was reached");
  sigset_t ticks;
  sigemptyset(&ticks);
  sigaddset(&ticks, SIGALRM);
  pthread_sigmask(SIG_BLOCK, &ticks, nullptr);
  watch.on_time.swap(on_time);
  watch.on_memory.swap(on_memory);
  pthread_sigmask(SIG_UNBLOCK, &ticks, nullptr);
}

Limits Watchdog::remaining() const {
  Limits rest = limits_;
  if (rest.seconds) *rest.seconds -= seconds();
  return rest;
}

void handle_signals() {
  handle(SIGINT, on_interrupt);
  handle(SIGXFSZ, SIG_IGN);  // A limit on file size is then an error like a full disk.
  handle(SIGCHLD,
         SIG_DFL);  // If it stayed ignored, as a parent may leave it, no worker's status could be read.
}

bool was_interrupted() { return watch.interrupted; }

}  // namespace haven::cli
