#pragma once

#include <functional>

#include "api/sweep/grid.hpp"

namespace haven::sweeping {

/// What all ways to run a sweep need.
struct Sweep {
  std::string path;
  std::vector<Axis> axes;
  Options solving;
  Grid grid;
  /// The game's text. It is read once, so that editing the file meanwhile cannot mix two games.
  std::string game;
};

/// Solves the grid's points with these indices, and hands each to `save` as it is finished.
void solve_points(const Sweep& sweep, const std::vector<std::size_t>& indices,
                  const std::function<void(const SweepPoint&)>& save);

/// Throws LimitReached if the caller has cancelled the sweep.
void stop_if_cancelled(const Sweep& sweep);

/// Tells the caller, as `[#####     ] 12 of 24`.
void show_progress(const Sweep& sweep, std::size_t done, std::size_t total);

}  // namespace haven::sweeping
