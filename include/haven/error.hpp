#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace haven {

/// A game, certificate, parameter or option is wrong, or a file cannot be read or written.
/// Where the fault has a position, `what()` reads `FILE:LINE:COLUMN: message`, followed by the line.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message, std::size_t line = 0, std::size_t column = 0)
      : std::runtime_error(message), line_(line), column_(column) {}

  /// Both count from 1, and are 0 for a fault without a position.
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] std::size_t column() const { return column_; }

 private:
  std::size_t line_;
  std::size_t column_;
};

/// `load`, `parse` or `check` ran into its `Limits`. `solve` answers "unknown" instead of throwing this.
class LimitReached : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace haven
