#pragma once

#include "api/sweep/rows.hpp"

namespace haven::cli {

/// A line for each stretch of the last swept parameter over which the outcome stays the same.
std::string to_table(const Grid& grid, const Rows& rows);

/// A script that draws, for one swept parameter, the time of each point, and for two a map; coloured by
/// winner.
std::string to_gnuplot(const Grid& grid, const Rows& rows);

}  // namespace haven::cli
