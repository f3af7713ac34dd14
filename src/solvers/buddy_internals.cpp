#include "solvers/buddy_internals.hpp"

#include <bdd.h>
#include <fmt/core.h>

#include <algorithm>

#include "base/budget.hpp"

// The stack of partial results. `bdd_setvarnum(n)` allocates 2 n + 4 entries for it.
extern "C" int* bddrefstack;     // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)
extern "C" int* bddrefstacktop;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

namespace haven::solvers::buddy {

// Three defects are avoided here. Composition overruns the stack, so twice as many variables are declared.
// With no variables at all, `bdd_done` frees a block twice. And a collection can read the stack before it is
// written, so it is cleared.
void declare_variables(std::size_t count) {
  constexpr int known_version = 24;
  const int declared = static_cast<int>(2 * count) + 2;
  bdd_setvarnum(declared);
  if (bdd_versionnum() != known_version)
    throw GaveUp(fmt::format("haven needs BuDDy 2.4, and this is {}", bdd_versionstr()));
  std::fill_n(bddrefstack, (2 * declared) + 4, 0);
}

std::vector<int> partial_results() { return {bddrefstack, bddrefstacktop}; }

}  // namespace haven::solvers::buddy
