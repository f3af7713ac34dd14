#include "portfolio/race.hpp"

#include <fmt/core.h>
#include <sched.h>

#include <algorithm>

#include "base/text.hpp"
#include "portfolio/worker_pool.hpp"

namespace haven::portfolio {
namespace {

constexpr double first_turn_seconds = 0.002;
constexpr double turn_growth = 3;
/// Sprinters get turns up to this long before workers start, which costs about as much.
constexpr double last_sprint_seconds = 0.006;

std::string describe(const Statistics::Counters& counters) {
  std::vector<std::string> parts;
  for (const auto& [name, count] : counters) parts.push_back(fmt::format("{} {}", name, count));
  return join(parts);
}

class Race {
 public:
  Race(std::vector<Entrant> entrants, const Options& options)
      : entrants_(std::move(entrants)), options_(options), budget_(options.limits) {}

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
    return static_cast<std::size_t>(std::ranges::count(entrants_, std::string(), &Entrant::failure));
  }

  // An engine cannot be suspended in process, so each turn starts it afresh. As turns grow geometrically,
  // that wastes a constant factor.
  std::optional<Result> find_result() {
    const auto on_tick = [&] { show_progress(); };
    for (double turn = first_turn_seconds; still_in() > 0; turn *= turn_growth) {
      if (options_.fork && (still_in() == 1 || turn > last_sprint_seconds * 1.01)) {
        return run_in_workers(entrants_, options_.jobs > 0 ? options_.jobs : usable_cores(), budget_,
                              on_tick);
      }
      for (Entrant& entrant : entrants_) {
        if (!entrant.failure.empty() || (options_.fork && entrant.role != Role::sprinter)) continue;
        const bool is_alone = !options_.fork && still_in() == 1;
        if (auto result = attempt(entrant, is_alone ? budget_ : budget_.turn(turn), on_tick)) return result;
      }
    }
    return std::nullopt;
  }

  void show_progress() {
    if (!options_.progress || seconds_since(last_progress_) < 0.2) return;
    last_progress_ = Clock::now();
    std::vector<std::string> parts;
    for (const Entrant& entrant : entrants_) {
      if (!entrant.failure.empty()) continue;
      const auto iterations = entrant.reached.find("iterations");
      if (still_in() == 1) {
        parts.push_back(entrant.name + ": " + describe(entrant.reached));
      } else if (iterations != entrant.reached.end()) {
        parts.push_back(fmt::format("{} {}", entrant.name, iterations->second));
      }
    }
    options_.progress((still_in() == 1 ? "" : "iterations: ") + join(parts));
  }

  /// One reason if all share it, else each engine's.
  [[nodiscard]] std::string failures() const {
    const std::string& first = entrants_.front().failure;
    if (std::ranges::all_of(entrants_, [&](const Entrant& entrant) { return entrant.failure == first; })) {
      return first;
    }
    std::vector<std::string> parts;
    parts.reserve(entrants_.size());
    for (const Entrant& entrant : entrants_) parts.push_back(entrant.name + ": " + entrant.failure);
    return join(parts, "; ");
  }

  [[nodiscard]] Result unknown(std::string reason) const {
    Result result;
    result.reason = std::move(reason);
    for (const Entrant& entrant : entrants_) {
      const std::string prefix = entrants_.size() > 1 ? entrant.name + "." : "";
      for (const auto& [name, count] : entrant.reached) result.stats[prefix + name] = count;
      std::vector<std::string> parts;
      if (!entrant.reached.empty()) parts.push_back(describe(entrant.reached));
      if (!entrant.failure.empty() && entrant.failure != result.reason) parts.push_back(entrant.failure);
      if (!parts.empty()) result.explanation += fmt::format("  {}: {}\n", entrant.name, join(parts, "; "));
    }
    if (!result.explanation.empty()) result.explanation.insert(0, "What was reached:\n");
    return result;
  }

  std::vector<Entrant> entrants_;
  const Options& options_;
  Budget budget_;
  Clock::time_point last_progress_ = Clock::now();
};

}  // namespace

unsigned usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

Result race(std::vector<Entrant> entrants, const Options& options) {
  return Race(std::move(entrants), options).run();
}

}  // namespace haven::portfolio
