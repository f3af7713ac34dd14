#pragma once

#include <string>

#include "haven/haven.hpp"

namespace haven::cli {

/// All that `haven solve` prints on standard output.
std::string report(const Result& result, bool as_json);

}  // namespace haven::cli
