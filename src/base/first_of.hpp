#pragma once

#include <functional>

#include "base/budget.hpp"

namespace haven {

/// Runs two ways to the same answer in threads of their own, until one returns; gives 0 or 1 for which. The
/// second starts only after `delay` seconds, or when the first has given up. The first also gives up at half
/// the memory. Throws what the second throws, and Stopped at the end of `budget`.
std::size_t first_of(const std::function<void(Budget&)>& first, const std::function<void(Budget&)>& second,
                     double delay, Budget& budget);

}  // namespace haven
