#include "api/sweep/points.hpp"

#include <fmt/core.h>
#include <poll.h>

#include <list>

#include "base/bytes.hpp"
#include "base/memory.hpp"
#include "base/text.hpp"
#include "cli/console.hpp"
#include "portfolio/race.hpp"
#include "portfolio/worker.hpp"

namespace haven::cli {
namespace {

/// How long after its time limit a point is killed.
constexpr double grace_seconds = 2;
constexpr std::string_view invalid_mark = "invalid: ";

Result solve_point(const Sweep& sweep, const Point& point, Limits limits) {
  const auto start = Clock::now();
  Result result;
  try {
    const Game game =
        parse(sweep.game, sweep.grid.parameters(point), limits, display_name(sweep.arguments.game.path));
    Options options = sweep.arguments.options;
    if (limits.seconds) *limits.seconds -= seconds_since(start);
    options.limits = limits;
    options.fork = true;
    options.jobs = 1;
    options.explain = false;
    result = solve(game, options);
    result.warnings.insert(result.warnings.begin(), game.warnings().begin(), game.warnings().end());
    if (result.winner) result.reason = join(result.warnings, "; ");
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    result.reason = fmt::format("{}{}", invalid_mark, message.substr(0, message.find('\n')));
  } catch (const LimitReached& limit) {
    result.reason = limit.what();
  }
  return result;
}

class Job {
 public:
  Job(const Sweep& sweep, std::size_t index, const Limits& limits)
      : point_(sweep.grid.point(index)),
        timeout_(limits.seconds),
        member_{sweep.arguments.options.engine,
                [&](Budget&, Statistics&) { return solve_point(sweep, point_, limits); }},
        worker_(member_, Budget()) {}

  [[nodiscard]] const Point& point() const { return point_; }
  [[nodiscard]] int channel() const { return worker_.channel(); }

  /// The row, once there is one.
  std::optional<Row> look(bool has_news) {
    const std::optional<Result> result = has_news ? worker_.receive() : std::nullopt;
    if (!result && timeout_ && seconds_since(start_) > *timeout_ + grace_seconds) {
      worker_.retire(Stopped(Limit::time).what());
    }
    if (!result && member_.failure.empty()) return std::nullopt;
    Row row = {"unknown", member_.name,
               false,     seconds_since(start_),
               timeout_,  result ? result->reason : member_.failure};
    if (result && result->winner) {
      row = {std::to_string(*result->winner),
             result->engine,
             result->checked,
             row.seconds,
             timeout_,
             result->reason};
    }
    if (row.reason.starts_with(invalid_mark)) {
      row.winner = "invalid";
      row.engine.clear();
      row.reason.erase(0, invalid_mark.size());
    }
    return row;
  }

 private:
  Point point_;
  std::optional<double> timeout_;
  Clock::time_point start_ = Clock::now();
  portfolio::Member member_;
  portfolio::Worker worker_;
};

}  // namespace

void solve_points(const Sweep& sweep, const std::vector<std::size_t>& indices,
                  const std::function<void(const Point&, const Row&)>& save) {
  constexpr int look_interval_ms = 100;
  const unsigned wanted =
      sweep.arguments.options.jobs > 0 ? sweep.arguments.options.jobs : portfolio::usable_cores();
  const std::size_t at_once = std::clamp<std::size_t>(indices.size(), 1, wanted);
  Limits limits = sweep.arguments.game.limits;
  limits.megabytes = std::max<std::size_t>(1, (memory_limit_bytes(limits.megabytes) >> 20U) / at_once);
  ProgressLine progress;
  std::list<Job> jobs;
  for (auto next = indices.begin(); next != indices.end() || !jobs.empty();) {
    while (next != indices.end() && jobs.size() < at_once) jobs.emplace_back(sweep, *next++, limits);
    std::vector<pollfd> channels;
    for (const Job& job : jobs) channels.push_back({job.channel(), POLLIN, 0});
    poll(channels.data(), channels.size(), look_interval_ms);
    auto job = jobs.begin();
    for (const pollfd& channel : channels) {
      const auto row = job->look(channel.revents != 0);
      if (row) save(job->point(), *row);
      job = row ? jobs.erase(job) : std::next(job);
    }
    progress.show(
        progress_bar(static_cast<std::size_t>(next - indices.begin()) - jobs.size(), indices.size()));
  }
}

std::string progress_bar(std::size_t done, std::size_t total) {
  constexpr std::size_t width = 30;
  return fmt::format("[{:<{}}] {} of {}", std::string(width * done / std::max<std::size_t>(total, 1), '#'),
                     width, done, total);
}

}  // namespace haven::cli
