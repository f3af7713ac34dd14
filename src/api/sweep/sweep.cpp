#include "haven/sweep.hpp"

#include <fmt/core.h>

#include "api/loaded_game.hpp"
#include "api/sweep/rows.hpp"
#include "api/sweep/slurm.hpp"
#include "base/log.hpp"

namespace haven {
namespace sweeping {
namespace {

void require_consistent(const std::string& path, const SweepOptions& options) {
  if (options.shard == 0 || options.shard > options.shards) {
    throw InputError(
        fmt::format("there is no shard {} of {}; they count from 1", options.shard, options.shards));
  }
  if (!options.slurm) return;
  if (path == "-" || options.text) throw InputError("--slurm needs the game in a file");
  if (options.file.empty() || options.shards > 1)
    throw InputError("a sweep on Slurm needs a file, and makes its own shards");
}

std::string game_text(const std::string& path, const SweepOptions& options) {
  constexpr std::size_t max_megabytes = 256;
  Budget budget({.cancel = options.solving.limits.cancel});
  TextStream stream(options.text ? open_memory(*options.text) : open_file(path), display_name(path));
  return Source(stream, max_megabytes, budget).take_text();
}

/// A fault at some points only makes those invalid. If all of a sample of points have one, the game or the
/// options are wrong, and this throws the first.
void require_some_valid(const Sweep& sweep) {
  constexpr std::size_t samples = 64;
  constexpr double seconds_to_read = 1;
  std::exception_ptr first_error;
  const std::size_t size = sweep.grid.size();
  for (std::size_t sample = 0; sample < std::min(samples, size); ++sample) {
    const Values point = sweep.grid.point(size <= samples ? sample : sample * (size - 1) / (samples - 1));
    try {
      const Game game = parse(sweep.game, sweep.grid.parameters(point), {.seconds = seconds_to_read},
                              display_name(sweep.path));
      // With no time, this only finds out whether the engine fits the game.
      solve(game, {.engine = sweep.solving.engine, .limits = {.seconds = 0}});
      return;
    } catch (const InputError&) {
      if (!first_error) first_error = std::current_exception();
    } catch (const LimitReached&) {
      return;
    }
  }
  std::rethrow_exception(first_error);
}

std::vector<std::size_t> indices_in_shard(const Grid& grid, const SweepOptions& options) {
  std::vector<std::size_t> indices;
  const std::size_t step = std::min(options.shards, grid.size());
  for (std::size_t index = options.shard - 1; index < grid.size(); index += step) indices.push_back(index);
  return indices;
}

/// Whether a run with these options could improve on a saved row.
bool is_worth_repeating(const SweepPoint& saved, const Options& options) {
  if (has_winner(saved)) return options.check && !saved.checked;
  const std::optional<double> timeout = options.limits.seconds;
  const bool has_more_time = saved.timeout && (!timeout || *timeout > *saved.timeout);
  return saved.outcome == Outcome::unknown && (saved.engine != options.engine || has_more_time);
}

std::vector<std::size_t> still_to_solve(const Sweep& sweep, std::vector<std::size_t> indices,
                                        const Rows& rows) {
  std::erase_if(indices, [&](std::size_t index) {
    const auto row = rows.find(sweep.grid.point(index));
    return row != rows.end() && !is_worth_repeating(row->second, sweep.solving);
  });
  return indices;
}

Rows resume(const Sweep& sweep, const std::vector<std::size_t>& indices, const SweepOptions& options) {
  RowFile file(options.file, sweep);
  const auto missing = [&] { return still_to_solve(sweep, indices, file.read()); };
  const std::vector<std::size_t> to_solve = missing();
  log_step(Budget(sweep.solving.limits), "{} has {} of {} points already", options.file,
           indices.size() - to_solve.size(), indices.size());
  if (!options.slurm) {
    solve_points(sweep, to_solve, [&](const SweepPoint& point) { file.add(point); });
  } else if (!to_solve.empty()) {
    run_on_slurm(sweep, *options.slurm, options.file, [&] { return missing().size(); });
  }
  file.tidy();
  return file.read();
}

SweepResult run_sweep(const std::string& path, const std::vector<Axis>& axes, const SweepOptions& options) {
  require_consistent(path, options);
  const Sweep sweep = {path, axes, options.solving, Grid(axes), game_text(path, options)};
  require_some_valid(sweep);
  const std::vector<std::size_t> indices = indices_in_shard(sweep.grid, options);
  Rows rows;
  if (options.file.empty()) {
    solve_points(sweep, indices, [&](const SweepPoint& point) { rows[point.values] = point; });
  } else {
    rows = resume(sweep, indices, options);
  }
  SweepResult result = {sweep.grid.names(), {}};
  for (const std::size_t index : indices) {
    const Values values = sweep.grid.point(index);
    const auto row = rows.extract(values);
    result.points.push_back(row ? std::move(row.mapped()) : SweepPoint{values});
  }
  return result;
}

}  // namespace
}  // namespace sweeping

SweepResult sweep(const std::string& path, const std::vector<Axis>& axes, const SweepOptions& options) {
  return api::publicly([&] { return sweeping::run_sweep(path, axes, options); });
}

}  // namespace haven
