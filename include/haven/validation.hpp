#pragma once

#include <cstddef>
#include <string>

namespace haven {

/// How an answer compares with the explicit solution of the arena near its initial vertices.
struct Validation {
  bool agrees = true;
  /// How many vertices were compared.
  std::size_t vertices = 0;
  /// They were all that a play can reach.
  bool exact = false;
  /// Somewhere there were too many initial vertices or moves to list, and only some were followed.
  bool sampled = false;
  /// Names a vertex, if the two do not agree.
  std::string disagreement;
};

}  // namespace haven
