// Solving a game for ranges and lists of parameter values.
//
//   const haven::SweepResult result = haven::sweep("encodings/arbiter.hv", {{"N", "2,4"}, {"DEADLINE",
//   "1..6"}}); std::cout << haven::to_table(result);
#pragma once

#include "haven/axis.hpp"
#include "haven/haven.hpp"

namespace haven {

/// How to run a sweep as a Slurm job array. The nodes must see the program, the game and the sweep's file
/// under the same paths as this process.
struct Slurm {
  /// The program `haven`: a path, or a name on the nodes' PATH.
  std::string program = "haven";
  /// Is told the id of a job that was just submitted, and its number of tasks.
  std::function<void(const std::string& job, std::size_t tasks)> on_submit = nullptr;
};

struct SweepOptions {
  /// `engine`, `check`, `limits`, `fork`, `jobs` and `progress` count. The time limit is for each point. With
  /// `fork`, `jobs` points are solved at a time and share the memory limit; without it, one after another.
  Options solving = {};
  /// A CSV file that gets a row as each point is finished. The sweep resumes from the rows that it has.
  std::string file = {};
  /// Solve only every `shards`-th point, from the `shard`-th on. Shards may run at once on one file.
  std::size_t shard = 1;
  std::size_t shards = 1;
  /// Submit `solving.jobs` tasks (0: up to 100), each with the whole memory limit, and wait for them. This
  /// needs `file`. Cancelling leaves the job running, and the same call then waits for it.
  std::optional<Slurm> slurm = std::nullopt;
  /// The game's text, if it is not in a file. The path then only stands for it in messages.
  std::optional<std::string> text = std::nullopt;
};

struct SweepPoint {
  enum class Outcome : std::uint8_t {
    not_run,  ///< Its Slurm task ended before it came to this point.
    player0,
    player1,
    unknown,
    invalid,  ///< The game refuses these values.
  };

  /// A value for each axis, as `Parameters` takes it.
  std::vector<std::string> values;
  Outcome outcome = Outcome::not_run;
  /// The engine that decided, or else the one that was asked for.
  std::string engine = {};
  bool checked = false;
  double seconds = 0;
  /// The time limit under which it ran.
  std::optional<double> timeout = std::nullopt;
  /// Why it is unknown or invalid; for a decided point, its warnings.
  std::string reason = {};
};

struct SweepResult {
  /// Of the axes.
  std::vector<std::string> names;
  /// Every combination of values in the shard, with the last axis changing fastest.
  std::vector<SweepPoint> points;
};

/// Solves the game in the file `path` at each combination of the axes' values. Throws InputError if the game
/// is wrong at all points, and LimitReached if the sweep is cancelled.
SweepResult sweep(const std::string& path, const std::vector<Axis>& axes, const SweepOptions& options = {});

/// For a person: a line for each run of neighbouring points that have the same outcome.
std::string to_table(const SweepResult& result);

/// A plot, coloured by winner: the times if one parameter varies, and a map if two do. Runs the program
/// `gnuplot`. Throws InputError or LimitReached.
std::string to_svg(const SweepResult& result, const Limits& limits = {});

/// Throws InputError if a sweep over these axes has no plot. Call it to learn that before a long run.
void require_plottable(const std::vector<Axis>& axes);

}  // namespace haven
