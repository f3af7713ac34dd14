// All that haven does with BuDDy's private memory. It is written for version 2.4, and the build refuses any
// other: see cmake/CheckBuddy.cmake.
#pragma once

#include <cstddef>
#include <vector>

namespace haven::solvers::buddy {

/// What `bdd_setvarnum` should do. Call it once after `bdd_init`. Throws GaveUp if the library that was
/// loaded is not the version that haven was built with.
void declare_variables(std::size_t count);

/// During a garbage collection: the nodes that the running operation still needs.
std::vector<int> partial_results();

}  // namespace haven::solvers::buddy
