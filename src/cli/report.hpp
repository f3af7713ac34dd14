#pragma once

#include <string>

#include "cli/commands.hpp"

namespace haven::cli {

inline bool is_decided(const Result& result) {
  return result.winner || (result.conditions && result.conditions->undecided_when == "false");
}

/// All that `haven solve` prints on standard output.
std::string report(const Result& result, const SolveArguments& arguments);

}  // namespace haven::cli
