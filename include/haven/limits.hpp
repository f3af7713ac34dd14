#pragma once

#include <atomic>
#include <cstddef>
#include <optional>

namespace haven {

/// What one call may spend.
struct Limits {
  /// Wall time from the start of the call.
  std::optional<double> seconds = std::nullopt;
  /// Resident memory of this process and its workers, in MiB. Unset: three quarters of the machine's.
  std::optional<std::size_t> megabytes = std::nullopt;
  /// The call ends soon after this turns true. Another thread or a signal handler may set it.
  const std::atomic<bool>* cancel = nullptr;
  /// How many vertices validation, and the `explicit` engine, may build of an arena that is not a graph.
  std::optional<std::size_t> vertices = std::nullopt;
};

}  // namespace haven
