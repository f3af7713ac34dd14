#include "api/sweep/points.hpp"

#include <fmt/core.h>
#include <poll.h>

#include <list>

#include "base/bytes.hpp"
#include "base/log.hpp"
#include "base/memory.hpp"
#include "base/text.hpp"
#include "portfolio/worker.hpp"

namespace haven::sweeping {
namespace {

/// How long after its time limit a point's process is killed.
constexpr double grace_seconds = 2;
/// A worker can only send a Result, so this starts the reason of a point that the game refuses.
constexpr std::string_view invalid_mark = "invalid: ";

/// "N=2, DEADLINE=5", which starts the point's lines in the log.
std::string label_of(const Sweep& sweep, const Values& values) {
  std::vector<std::string> parts = sweep.grid.names();
  for (std::size_t index = 0; index < parts.size(); ++index) parts[index] += "=" + values[index];
  return join(parts);
}

Result solve_point(const Sweep& sweep, const Values& values, const Limits& limits) {
  const auto start = Clock::now();
  Result result;
  try {
    const Game game = parse(sweep.game, sweep.grid.parameters(values), limits, display_name(sweep.path));
    Options options = {.engine = sweep.solving.engine,
                       .limits = limits,
                       .check = sweep.solving.check,
                       .fork = sweep.solving.fork,
                       .jobs = 1,
                       .explain = false};
    if (options.limits.seconds) *options.limits.seconds -= seconds_since(start);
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

SweepPoint finished_point(const Sweep& sweep, const Values& values, const Result& result,
                          Clock::time_point start) {
  SweepPoint point = {values,       Outcome::unknown,     sweep.solving.engine,
                      false,        seconds_since(start), sweep.solving.limits.seconds,
                      result.reason};
  if (result.winner) {
    point.outcome = result.winner == 0 ? Outcome::player0 : Outcome::player1;
    point.engine = result.engine;
    point.checked = result.checked;
  } else if (point.reason.starts_with(invalid_mark)) {
    point.outcome = Outcome::invalid;
    point.engine.clear();
    point.reason.erase(0, invalid_mark.size());
  }
  log_step(Budget(sweep.solving.limits), "{}: {}, after {:.3f} s", label_of(sweep, values),
           result.winner ? fmt::format("player {} wins", *result.winner) : result.reason, point.seconds);
  return point;
}

/// A point that is being solved in a process of its own.
class RunningPoint {
 public:
  RunningPoint(const Sweep& sweep, std::size_t index, Limits limits)
      : sweep_(sweep),
        values_(sweep.grid.point(index)),
        member_{label_of(sweep, values_),
                [&](Budget& budget, Statistics&) {
                  limits.log = budget.log();
                  return solve_point(sweep, values_, limits);
                }},
        worker_(member_, Budget({.log = limits.log})) {}

  [[nodiscard]] int channel() const { return worker_.channel(); }

  /// The point, once it is finished. `has_news` says that the channel is readable.
  std::optional<SweepPoint> collect(bool has_news) {
    if (const auto result = has_news ? worker_.receive() : std::nullopt) {
      return finished_point(sweep_, values_, *result, start_);
    }
    const std::optional<double> timeout = sweep_.solving.limits.seconds;
    if (timeout && seconds_since(start_) > *timeout + grace_seconds)
      worker_.retire(Stopped(Limit::time).what());
    if (member_.failure.empty()) return std::nullopt;
    Result failed;
    failed.reason = member_.failure;
    return finished_point(sweep_, values_, failed, start_);
  }

 private:
  const Sweep& sweep_;
  Values values_;
  Clock::time_point start_ = Clock::now();
  portfolio::Member member_;
  portfolio::Worker worker_;
};

void solve_in_processes(const Sweep& sweep, const std::vector<std::size_t>& indices,
                        const std::function<void(const SweepPoint&)>& save) {
  constexpr int look_interval_ms = 100;
  const unsigned wanted = sweep.solving.jobs > 0 ? sweep.solving.jobs : usable_cores();
  const std::size_t at_once = std::clamp<std::size_t>(indices.size(), 1, wanted);
  Limits limits = sweep.solving.limits;
  limits.megabytes = std::max<std::size_t>(1, (memory_limit_bytes(limits.megabytes) >> 20U) / at_once);
  std::list<RunningPoint> running;
  for (auto next = indices.begin(); next != indices.end() || !running.empty();) {
    stop_if_cancelled(sweep);
    while (next != indices.end() && running.size() < at_once) running.emplace_back(sweep, *next++, limits);
    std::vector<pollfd> channels;
    for (const RunningPoint& point : running) channels.push_back({point.channel(), POLLIN, 0});
    poll(channels.data(), channels.size(), look_interval_ms);
    auto point = running.begin();
    for (const pollfd& channel : channels) {
      const auto finished = point->collect(channel.revents != 0);
      if (finished) save(*finished);
      point = finished ? running.erase(point) : std::next(point);
    }
    show_progress(sweep, static_cast<std::size_t>(next - indices.begin()) - running.size(), indices.size());
  }
}

}  // namespace

void solve_points(const Sweep& sweep, const std::vector<std::size_t>& indices,
                  const std::function<void(const SweepPoint&)>& save) {
  if (sweep.solving.fork) return solve_in_processes(sweep, indices, save);
  for (std::size_t done = 0; done < indices.size(); ++done) {
    const Values values = sweep.grid.point(indices[done]);
    Limits limits = sweep.solving.limits;
    if (limits.log.write) {
      limits.log.write = [&](const std::string& line) {
        sweep.solving.limits.log.write(label_of(sweep, values) + ": " + line);
      };
    }
    const auto start = Clock::now();
    const Result result = solve_point(sweep, values, limits);
    stop_if_cancelled(sweep);  // A point that was cut short is not saved as unknown.
    save(finished_point(sweep, values, result, start));
    show_progress(sweep, done + 1, indices.size());
  }
}

void stop_if_cancelled(const Sweep& sweep) {
  const std::atomic<bool>* cancel = sweep.solving.limits.cancel;
  if (cancel != nullptr && *cancel) throw Stopped(Limit::cancel);
}

void show_progress(const Sweep& sweep, std::size_t done, std::size_t total) {
  constexpr std::size_t width = 30;
  if (!sweep.solving.progress) return;
  const std::string bar(width * done / std::max<std::size_t>(total, 1), '#');
  sweep.solving.progress(fmt::format("[{:<{}}] {} of {}", bar, width, done, total));
}

}  // namespace haven::sweeping
