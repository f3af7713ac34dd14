#pragma once

#include <string>

namespace haven {

/// A parameter of a sweep, or a variable of a picture, with the values that it takes.
struct Axis {
  std::string name;
  /// Values and ranges `FROM..TO[:STEP]`, with commas between them: "1,2,8..10" or "1.5..2:0.1". A range
  /// includes both ends. In a picture this may be empty, for the values around the safe set.
  std::string values = {};
};

}  // namespace haven
