#include "haven/sweep.hpp"

#include <fmt/format.h>

#include <charconv>

#include "cli/console.hpp"
#include "haven/files.hpp"
#include "haven/text.hpp"

namespace haven::cli {
namespace {

/// From I/N.
void choose_shard(const std::string& text, SweepOptions& options) {
  const auto read = [](std::string_view part, std::size_t& number) {
    const auto [end, error] = std::from_chars(part.data(), part.data() + part.size(), number);
    return error == std::errc() && end == part.data() + part.size();
  };
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos || !read(text.substr(0, slash), options.shard) ||
      !read(text.substr(slash + 1), options.shards) || options.shard == 0 || options.shard > options.shards) {
    throw InputError(fmt::format("--shard takes I/N with I from 1 to N, not {}", quote(text)));
  }
}

void announce_job(const std::string& job, std::size_t tasks) {
  remark(
      fmt::format("haven: submitted job {} with {} task{}. Ctrl-C leaves it running, and the same command "
                  "collects its rows.",
                  printable(job), tasks, tasks == 1 ? "" : "s"));
}

/// Prints the totals, and the first reason or warning of each outcome.
Exit print_totals(const SweepResult& result, const std::string& out_path) {
  using enum SweepPoint::Outcome;
  std::map<SweepPoint::Outcome, std::size_t> counts;
  std::map<SweepPoint::Outcome, std::size_t> reasons;
  for (const SweepPoint& point : result.points) {
    ++counts[point.outcome];
    if (point.reason.empty() || ++reasons[point.outcome] > 1) continue;
    remark(fmt::format("haven: at {}: {}", fmt::join(point.values, ", "), printable(point.reason)));
  }
  const auto points = [](std::size_t count) {
    return fmt::format("{} point{}", count, count == 1 ? "" : "s");
  };
  print(fmt::format("Player 0 wins {} and player 1 wins {}; {} unknown, {} invalid.\n",
                    points(counts[player0]), counts[player1], counts[unknown], counts[invalid]));
  if (counts[not_run] > 0) {
    remark(fmt::format("haven: the tasks left {} out, and the same command resumes; see also {}.log",
                       points(counts[not_run]), printable(out_path)));
  }
  return counts[unknown] + counts[not_run] > 0 ? Exit::unknown : Exit::decided;
}

}  // namespace

Exit sweep_command(const SweepArguments& arguments) {
  SweepOptions options = {.solving = in_workers(arguments.options, arguments.game.limits),
                          .file = arguments.out_path};
  if (!arguments.shard.empty()) choose_shard(arguments.shard, options);
  if (arguments.slurm) options.slurm = Slurm{.program = "/proc/self/exe", .on_submit = announce_job};
  require_outputs({arguments.out_path, arguments.plot_path}, arguments.game.path);
  std::vector<Axis> axes;
  for (const std::string& assignment : arguments.game.parameters) {
    const auto [name, values] = split_assignment(assignment);
    axes.push_back({name, values});
  }
  if (!arguments.plot_path.empty()) require_plottable(axes);

  const SweepResult result = [&] {
    const ProgressLine progress;
    options.solving.progress = [&](const std::string& text) { progress.show(text); };
    return sweep(arguments.game.path, axes, options);
  }();
  if (options.shards == 1) print(to_table(result));
  const Exit status = print_totals(result, arguments.out_path);
  if (!arguments.plot_path.empty()) write_file(arguments.plot_path, to_svg(result));
  return status;
}

}  // namespace haven::cli
