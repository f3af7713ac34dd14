#pragma once

#include <string>

#include "cli/commands.hpp"

namespace haven::cli {

/// All that `haven solve` prints on standard output.
std::string report(const Result& result, const SolveArguments& arguments);

}  // namespace haven::cli
