#include "portfolio/race.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/cgroup.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "portfolio/worker_pool.hpp"

namespace haven::portfolio {
namespace {

constexpr double progress_interval = 0.2;
/// An engine that starts with the machine to itself for this long may use all cores.
constexpr double long_slice = 0.5;

std::string describe(const Statistics::Counters& counters) {
  std::vector<std::string> parts;
  for (const auto& [name, count] : counters) parts.push_back(fmt::format("{} {}", name, count));
  return join(parts);
}

class Race {
 public:
  Race(std::vector<Member> members, const Options& options)
      : members_(std::move(members)), options_(options), budget_(options.limits) {}

  Result run() && {
    try {
      if (auto result = find_result()) return std::move(*result);
      return unknown(failures());
    } catch (const Stopped& stop) {
      return unknown(stop.what());
    }
  }

 private:
  [[nodiscard]] std::size_t still_in() const {
    return static_cast<std::size_t>(std::ranges::count(members_, std::string(), &Member::failure));
  }

  std::optional<Result> find_result() {
    const Machine machine = {options_.fork, options_.jobs > 0 ? options_.jobs : usable_cores()};
    std::vector<Record> records;
    records.reserve(members_.size());
    for (const Member& member : members_) records.push_back({member.allotment});
    budget_.on_tick([&] { show_progress(); });
    WorkerPool workers(members_, budget_);
    while (true) {
      const Slice slice = schedule(records, machine);
      if (slice.engines.empty()) return std::nullopt;
      log_slice(slice);
      budget_.allow_threads(slice.engines.size() == 1 && slice.seconds >= long_slice ? machine.jobs : 1);
      std::vector<Statistics::Counters> before;
      before.reserve(members_.size());
      for (const Member& member : members_) before.push_back(member.reached);
      const auto start = Clock::now();
      if (auto result = slice.in_process ? run_in_process(slice) : workers.run(slice)) return result;
      record_slice(records, slice, seconds_since(start));
      for (std::size_t index = 0; index < members_.size(); ++index) {
        const Member& member = members_[index];
        if (member.reached != before[index]) records[index].stalled = 0;
        if (member.has_answer && !slice.in_process && !records[index].checking) records[index].checking = 0;
        if (!member.failure.empty() && !std::exchange(records[index].is_out, true)) {
          log_step(budget_, "{} gives up: {}", member.name, member.failure);
        }
      }
    }
  }

  std::optional<Result> run_in_process(const Slice& slice) {
    return attempt(members_[slice.engines.front()], budget_.turn(slice.seconds), [&] { show_progress(); });
  }

  /// Workers change places twenty times a second, which only -vv wants to know.
  void log_slice(const Slice& slice) {
    if (!logs_steps(budget_)) return;
    std::vector<std::string> names;
    names.reserve(slice.engines.size());
    for (const std::size_t engine : slice.engines) names.push_back(members_[engine].name);
    const bool is_routine = !slice.in_process && !reasons_given_.insert(slice.reason).second;
    const std::string length =
        slice.in_process && std::isfinite(slice.seconds) ? fmt::format(" for {:.3f} s", slice.seconds) : "";
    std::string line = fmt::format("running {}{}{}, as {}", join(names),
                                   slice.in_process ? " in process" : "", length, slice.reason);
    if (std::exchange(last_line_, line) != line && (!is_routine || logs_details(budget_)))
      log_step(budget_, "{}", line);
  }

  void show_progress() {
    if (!options_.progress || seconds_since(last_progress_) < progress_interval) return;
    last_progress_ = Clock::now();
    std::vector<std::string> parts;
    for (const Member& member : members_) {
      if (!member.failure.empty()) continue;
      const auto iterations = member.reached.find("iterations");
      if (still_in() == 1) {
        parts.push_back(member.name + ": " + describe(member.reached));
      } else if (iterations != member.reached.end()) {
        parts.push_back(fmt::format("{} {}", member.name, iterations->second));
      }
    }
    options_.progress((still_in() == 1 ? "" : "iterations: ") + join(parts));
  }

  /// One reason if all share it, else each engine's.
  [[nodiscard]] std::string failures() const {
    const std::string& first = members_.front().failure;
    if (std::ranges::all_of(members_, [&](const Member& member) { return member.failure == first; })) {
      return first;
    }
    std::vector<std::string> parts;
    parts.reserve(members_.size());
    for (const Member& member : members_) parts.push_back(member.name + ": " + member.failure);
    return join(parts, "; ");
  }

  [[nodiscard]] Result unknown(std::string reason) const {
    Result result;
    result.reason = std::move(reason);
    for (const Member& member : members_) {
      const std::string prefix = members_.size() > 1 ? member.name + "." : "";
      for (const auto& [name, count] : member.reached) result.stats[prefix + name] = count;
      std::vector<std::string> parts;
      if (!member.reached.empty()) parts.push_back(describe(member.reached));
      if (!member.failure.empty() && member.failure != result.reason) parts.push_back(member.failure);
      if (!parts.empty()) result.explanation += fmt::format("  {}: {}\n", member.name, join(parts, "; "));
      if (member.failure.empty())
        log_step(budget_, "{} was still searching{}{}", member.name, parts.empty() ? "" : ": ", join(parts));
    }
    log_step(budget_, "the winner is unknown: {}", result.reason);
    if (!result.explanation.empty()) result.explanation.insert(0, "What was reached:\n");
    return result;
  }

  std::vector<Member> members_;
  const Options& options_;
  Budget budget_;
  std::set<std::string_view> reasons_given_;
  std::string last_line_;
  Clock::time_point last_progress_ = Clock::now();
};

}  // namespace

Result race(std::vector<Member> members, const Options& options) {
  return Race(std::move(members), options).run();
}

}  // namespace haven::portfolio
