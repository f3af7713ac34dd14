#pragma once

#include <string>
#include <vector>

#include "haven/haven.hpp"

namespace haven::cli {

/// A value for each parameter of a Grid.
using Point = std::vector<std::string>;

/// The points of a sweep: all combinations of its parameters' values, with the last parameter changing
/// fastest.
class Grid {
 public:
  static constexpr std::size_t max_points = 1'000'000;

  /// From `NAME=FROM..TO[:STEP]` and `NAME=A,B,C`. Throws InputError.
  explicit Grid(const std::vector<std::string>& assignments);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] const std::vector<std::string>& values(std::size_t parameter) const {
    return values_[parameter];
  }
  /// The parameters that have more than one value.
  [[nodiscard]] std::vector<std::size_t> swept() const;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Point point(std::size_t index) const;
  [[nodiscard]] Parameters parameters(const Point& point) const;

 private:
  std::vector<std::string> names_;
  std::vector<std::vector<std::string>> values_;
  std::size_t size_ = 1;
};

/// One spelling for each value, so that 2, 2.0 and 4/2 are the same point. Nothing if it is no value.
std::optional<std::string> canonical_value(std::string_view text);

}  // namespace haven::cli
