// The lines of a goal as the user wrote them. They decide nothing: explanations quote them.
#pragma once

#include <string>
#include <vector>

#include "temporal/formula.hpp"

namespace haven::model {

struct Wording {
  struct Line {
    /// With its keyword.
    std::string text;
    /// For a `safe` line, just its condition.
    temporal::Formula formula;
  };

  std::vector<Line> safe;
  std::vector<Line> guarantees;
  bool has_assumptions = false;
  /// Empty unless there is an objective that does not count as a guarantee.
  std::string objective;
};

}  // namespace haven::model
