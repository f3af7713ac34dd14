#pragma once

#include <chrono>

namespace haven::cli {

class Stopwatch {
 public:
  /// Wall time since it was made. Safe in a signal handler.
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace haven::cli
