// The experiments as tables and as a plot. All their text is haven's own, so nothing needs escaping.
#pragma once

#include <string>

#include "reproduce/runs.hpp"

namespace haven::cli {

/// Aligned, so that it also reads well on a terminal.
std::string to_markdown(const Experiment& experiment);
std::string to_csv(const Experiment& experiment);
std::string to_latex(const Experiment& experiment);

/// A gnuplot script that prints an SVG of time over the first column, on logarithmic axes.
std::string to_gnuplot(const Experiment& experiment);

}  // namespace haven::cli
