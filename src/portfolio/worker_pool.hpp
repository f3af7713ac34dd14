#pragma once

#include <vector>

#include "portfolio/member.hpp"

namespace haven::portfolio {

/// Runs the entrants that are still in the race in worker processes, `jobs` at a time and in turns, until
/// one has a result or none is left. Throws Stopped for time and cancellation. No worker survives the call.
std::optional<Result> run_in_workers(std::vector<Entrant>& entrants, unsigned jobs, Budget budget,
                                     const std::function<void()>& on_tick);

}  // namespace haven::portfolio
