#pragma once

#include <cstdint>
#include <vector>

#include "base/budget.hpp"

namespace haven::solvers {

/// Reduced ordered BDDs as plain data, apart from any manager.
struct BddForest {
  struct Node {
    std::uint32_t variable = 0;
    std::uint32_t low = 0;
    std::uint32_t high = 0;
  };

  /// Nodes 0 and 1 are false and true; each other comes after its children.
  std::vector<Node> nodes = {{}, {}};
  std::vector<std::uint32_t> roots;
  /// All variables, from the top down.
  std::vector<std::uint32_t> order;
};

/// Makes the forest smaller by changing its order. Returns the work done, in nodes visited. A variable that
/// `is_glued` stays right below the one that is above it now.
std::size_t sift(BddForest& forest, Budget& budget, const std::vector<bool>& is_glued = {});

}  // namespace haven::solvers
