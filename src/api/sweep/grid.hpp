#pragma once

#include <map>
#include <string>
#include <vector>

#include "haven/sweep.hpp"

namespace haven::sweeping {

/// A value for each parameter of a Grid.
using Values = std::vector<std::string>;

/// The points that have been run.
using Rows = std::map<Values, SweepPoint>;

using Outcome = SweepPoint::Outcome;

inline bool has_winner(const SweepPoint& point) {
  return point.outcome == Outcome::player0 || point.outcome == Outcome::player1;
}

/// The points of a sweep: all combinations of its parameters' values, with the last parameter changing
/// fastest.
class Grid {
 public:
  /// Throws InputError.
  explicit Grid(const std::vector<Axis>& axes);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// How many parameters have more than one value.
  [[nodiscard]] std::size_t dimensions() const;

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] Values point(std::size_t index) const;
  [[nodiscard]] Parameters parameters(const Values& point) const;

 private:
  std::vector<std::string> names_;
  std::vector<std::vector<std::string>> values_;
  std::size_t size_ = 1;
};

}  // namespace haven::sweeping
