#pragma once

#include <functional>

#include "cli/commands.hpp"
#include "api/sweep/rows.hpp"

namespace haven::cli {

/// What all ways to run a sweep need.
struct Sweep {
  const SweepArguments& arguments;
  Grid grid;
  /// The game's text, read once, so that editing the file cannot mix two games.
  std::string game;
};

/// Solves these points, each in a process of its own, and hands over each row as it is finished.
void solve_points(const Sweep& sweep, const std::vector<std::size_t>& indices,
                  const std::function<void(const Point&, const Row&)>& save);

/// `[#####     ] 12 of 24`
std::string progress_bar(std::size_t done, std::size_t total);

}  // namespace haven::cli
