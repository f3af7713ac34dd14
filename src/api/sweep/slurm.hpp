#pragma once

#include "api/sweep/points.hpp"

namespace haven::sweeping {

/// Submits the sweep as a job array, unless one for the same file is queued, and waits for that to end. The
/// tasks add their rows to the file. Throws InputError if Slurm refuses.
void run_on_slurm(const Sweep& sweep, const Slurm& slurm, const std::string& file,
                  const std::function<std::size_t()>& count_missing);

}  // namespace haven::sweeping
