// Cuts a rectangle into convex polygons, in each of which the same one of some sets is the first to hold. It
// looks at a point inside, and clips by the comparisons that decide the matter there. All of it is exact.
#pragma once

#include "model/game.hpp"

namespace haven::model {

using Corner = std::array<Number, 2>;

struct Polygon {
  std::vector<Corner> corners;
  /// The index of the first set that holds inside; the number of sets if none does.
  std::size_t set = 0;
};

/// The sets are over the real variables 0 and 1. Parts of them that have no area are lost.
std::vector<Polygon> cut_rectangle(const Corner& low, const Corner& high, const Terms& sets, Budget& budget);

}  // namespace haven::model
