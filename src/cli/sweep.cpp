#include <fmt/core.h>

#include <charconv>
#include <set>

#include "haven/files.hpp"
#include "base/source.hpp"
#include "base/text.hpp"
#include "cli/console.hpp"
#include "api/sweep/slurm.hpp"
#include "api/sweep/summary.hpp"

namespace haven::cli {
namespace {

/// Every `count`-th point, from the one at `index` on.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;
};

Shard parse_shard(const std::string& text) {
  if (text.empty()) return {};
  std::vector<std::size_t> numbers;
  for (const std::string_view part : split(text, '/')) {
    const auto [end, error] = std::from_chars(part.begin(), part.end(), numbers.emplace_back());
    if (error != std::errc() || end != part.end()) numbers.back() = 0;
  }
  if (numbers.size() != 2 || numbers[0] == 0 || numbers[0] > numbers[1]) {
    throw InputError(fmt::format("--shard takes I/N with I from 1 to N, not {}", quote(text)));
  }
  return {numbers[0] - 1, std::min(numbers[1], Grid::max_points + numbers[0])};
}

std::string read_game(const std::string& path) {
  constexpr std::size_t max_megabytes = 256;
  Budget budget;
  TextStream stream(open_file(path), display_name(path));
  return std::string(Source(stream, max_megabytes, budget).text());
}

/// A fault at some points makes those invalid, but one at all points that are tried is the user's to mend.
void require_some_valid(const Sweep& sweep) {
  constexpr std::size_t tries = 64;
  std::exception_ptr first_error;
  const std::size_t size = sweep.grid.size();
  for (std::size_t attempt = 0; attempt < std::min(tries, size); ++attempt) {
    const Point point = sweep.grid.point(size <= tries ? attempt : attempt * (size - 1) / (tries - 1));
    try {
      Options options = sweep.arguments.options;
      options.limits.seconds = 0;  // Enough to find that the engine does not fit.
      solve(parse(sweep.game, sweep.grid.parameters(point), {.seconds = 1},
                  display_name(sweep.arguments.game.path)),
            options);
      return;
    } catch (const InputError&) {
      if (!first_error) first_error = std::current_exception();
    } catch (const LimitReached&) {
      return;
    }
  }
  std::rethrow_exception(first_error);
}

/// The points without a row, and those for which this run might do better.
std::vector<std::size_t> missing_points(const Sweep& sweep, const Shard& shard, const Rows& rows) {
  const std::optional<double> timeout = sweep.arguments.game.limits.seconds;
  std::vector<std::size_t> missing;
  for (std::size_t index = shard.index; index < sweep.grid.size(); index += shard.count) {
    const auto row = rows.find(sweep.grid.point(index));
    const auto deserves_more = [&](const Row& old) {
      const Options& options = sweep.arguments.options;
      if (old.winner != "unknown") return old.winner != "invalid" && options.check && !old.checked;
      return old.engine != options.engine || (old.timeout && (!timeout || *timeout > *old.timeout));
    };
    if (row == rows.end() || deserves_more(row->second)) missing.push_back(index);
  }
  return missing;
}

Exit summarise(const Sweep& sweep, const Shard& shard, const Rows& rows) {
  if (shard.count == 1) print(to_table(sweep.grid, rows));
  std::map<std::string, std::size_t> counts;
  std::set<std::string> remarked;
  for (std::size_t index = shard.index; index < sweep.grid.size(); index += shard.count) {
    const auto row = rows.find(sweep.grid.point(index));
    const std::string winner = row == rows.end() ? "missing" : row->second.winner;
    ++counts[winner];
    const bool has_remark = row != rows.end() && !row->second.reason.empty();
    if (has_remark && remarked.insert(winner).second) {
      remark(fmt::format("haven: at {}: {}", join(row->first), printable(row->second.reason)));
    }
  }
  print(fmt::format("Player 0 wins {} and player 1 wins {}; {} unknown, {} invalid.\n",
                    count_of(counts["0"], "point"), counts["1"], counts["unknown"], counts["invalid"]));
  if (counts["missing"] > 0) {
    remark(fmt::format("haven: the tasks left {} out, and the same command resumes; see also {}.log",
                       count_of(counts["missing"], "point"), printable(sweep.arguments.out_path)));
  }
  return counts["unknown"] + counts["missing"] > 0 ? Exit::unknown : Exit::decided;
}

}  // namespace

Exit sweep_command(const SweepArguments& arguments) {
  const Shard shard = parse_shard(arguments.shard);
  require_outputs({arguments.out_path, arguments.plot_path}, arguments.game.path);
  if (arguments.slurm && arguments.game.path == "-") throw InputError("--slurm needs the game in a file");
  const Sweep sweep = {arguments, Grid(arguments.game.parameters), read_game(arguments.game.path)};
  if (const std::size_t swept = sweep.grid.swept().size();
      !arguments.plot_path.empty() && swept != 1 && swept != 2) {
    throw InputError("a plot needs one or two parameters with several values");
  }
  require_some_valid(sweep);
  Rows rows;
  if (arguments.out_path.empty()) {
    solve_points(sweep, missing_points(sweep, shard, rows),
                 [&](const Point& point, const Row& row) { rows[point] = row; });
  } else {
    const RowFile file(arguments.out_path, sweep.grid, sweep.game);
    file.tidy();
    const auto missing = [&] { return missing_points(sweep, shard, file.read()); };
    if (!arguments.slurm) {
      solve_points(sweep, missing(), [&](const Point& point, const Row& row) { file.add(point, row); });
    }
    if (arguments.slurm && !missing().empty()) run_on_slurm(sweep, [&] { return missing().size(); });
    file.tidy();
    rows = file.read();
  }
  const Exit status = summarise(sweep, shard, rows);
  if (!arguments.plot_path.empty()) write_file(arguments.plot_path, draw_plot(to_gnuplot(sweep.grid, rows)));
  return status;
}

}  // namespace haven::cli
