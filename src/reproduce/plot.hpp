#pragma once

#include <string>

#include "reproduce/runs.hpp"

namespace haven::experiments {

/// A gnuplot script that prints an SVG of the runs' times over their games' sizes, on logarithmic axes.
std::string to_gnuplot(const Runs& runs, std::string_view title, std::string_view subtitle,
                       std::string_view size_name);

}  // namespace haven::experiments
