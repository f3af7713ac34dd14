#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>

namespace haven {

/// Where a call tells what it is doing.
struct Log {
  /// 1: translations and their sizes, which engine runs and why, and times. 2: also iterations and guesses.
  int verbosity = 1;
  /// Receives each line, without its newline, in the calling thread. The lines are not for parsing.
  std::function<void(const std::string&)> write = nullptr;
};

/// What one call may spend, and where it reports.
struct Limits {
  /// Wall time from the start of the call.
  std::optional<double> seconds = std::nullopt;
  /// Resident memory of this process and its workers, in MiB. Unset: three quarters of what is usable.
  std::optional<std::size_t> megabytes = std::nullopt;
  /// The call ends soon after this turns true. Another thread or a signal handler may set it.
  const std::atomic<bool>* cancel = nullptr;
  /// How many vertices validation, and the `explicit` engine, may build of an arena that is not a graph.
  std::optional<std::size_t> vertices = std::nullopt;
  Log log = {};
};

}  // namespace haven
