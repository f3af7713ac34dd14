// The engine `sizes`.
#pragma once

#include "base/statistics.hpp"
#include "sizes/proof/certificate.hpp"

namespace haven::sizes {

/// Searches until this size is decided, or without one all sizes; or for so many seconds. The cases may then
/// leave some open. Throws Stopped.
Certificate solve(const Game& game, std::optional<std::size_t> size, double seconds, Budget& budget,
                  Statistics& stats);

}  // namespace haven::sizes
