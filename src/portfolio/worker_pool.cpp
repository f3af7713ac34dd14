#include "portfolio/worker_pool.hpp"

#include <poll.h>

#include <algorithm>
#include <memory>

#include "base/memory.hpp"
#include "portfolio/worker.hpp"

namespace haven::portfolio {
namespace {

constexpr int look_interval_ms = 5;
constexpr double turn_seconds = 0.05;
constexpr double head_start_seconds = 0.3;

class WorkerPool {
 public:
  WorkerPool(std::vector<Entrant>& entrants, unsigned jobs, Budget budget)
      : jobs_(jobs), budget_(std::move(budget)) {
    for (Entrant& entrant : entrants) {
      if (entrant.failure.empty()) queue_.push_back({&entrant, nullptr});
    }
  }

  [[nodiscard]] bool is_empty() const { return queue_.empty(); }

  /// Does a few milliseconds of waiting and housekeeping.
  std::optional<Result> step() {
    schedule();
    std::vector<pollfd> channels;
    channels.reserve(queue_.size());
    for (const Place& place : queue_) {
      channels.push_back({is_alive(place) ? place.worker->channel() : -1, POLLIN, 0});
    }
    poll(channels.data(), channels.size(), look_interval_ms);
    for (std::size_t index = 0; index < channels.size(); ++index) {
      if (channels[index].revents == 0) continue;
      if (auto result = queue_[index].worker->receive()) return result;
    }
    enforce_memory();
    std::erase_if(queue_, [](const Place& place) { return !place.entrant->failure.empty(); });
    return std::nullopt;
  }

 private:
  /// A worker starts with its first turn.
  struct Place {
    Entrant* entrant;
    std::unique_ptr<Worker> worker;
    bool is_running = false;
  };

  static bool is_alive(const Place& place) { return place.worker && place.worker->is_alive(); }

  /// The first `jobs_` of the queue run, and after each turn the first goes to the back. A leader has a head
  /// start, and then keeps its place; if there is just one, it has every other turn.
  void schedule() {
    const Role role = queue_.front().entrant->role;
    const bool has_leader = role == Role::leader || role == Role::favourite;
    const bool leads =
        role == Role::favourite ? deserves_all() : has_leader && seconds_since(start_) < head_start_seconds;
    if (!leads && queue_.size() > jobs_ && seconds_since(turn_start_) >= turn_seconds) {
      const auto first = queue_.begin() + (has_leader ? 1 : 0);
      if (jobs_ > 1 || !has_leader || leader_waits_) std::ranges::rotate(first, first + 1, queue_.end());
      leader_waits_ = jobs_ == 1 && !leader_waits_;
      turn_start_ = Clock::now();
    }
    const std::size_t first = has_leader && !leads && leader_waits_ && queue_.size() > 1 ? 1 : 0;
    for (std::size_t index = queue_.size(); index-- > 0;) {
      set_running(queue_[index], index >= first && index < first + (leads ? 1 : jobs_));
    }
  }

  void set_running(Place& place, bool should_run) {
    if (std::exchange(place.is_running, should_run) == should_run) return;
    if (!should_run) {
      place.worker->pause();
    } else if (place.worker) {
      place.worker->resume();
    } else {
      place.worker = std::make_unique<Worker>(*place.entrant, budget_);
    }
  }

  /// Whether the favourite has lately finished an iteration, and it is not the others' one turn in eight.
  bool deserves_all() {
    const Statistics::Counters& reached = queue_.front().entrant->reached;
    const auto iterations = reached.find("iterations");
    if (iterations != reached.end() && std::exchange(iterations_, iterations->second) != iterations->second) {
      last_progress_ = Clock::now();
    }
    const auto turn = static_cast<std::size_t>(seconds_since(start_) / turn_seconds);
    return seconds_since(last_progress_) < head_start_seconds && turn % 8 != 3;
  }

  /// Over the limit, the largest worker goes and the others run on.
  void enforce_memory() {
    // Resident sizes count the game once for each process that shares it, but are far cheaper to read.
    if (largest_if_over_limit(resident_bytes) == nullptr) return;
    if (Worker* largest = largest_if_over_limit(proportional_bytes)) {
      largest->retire(Stopped(Limit::memory).what());
    }
  }

  Worker* largest_if_over_limit(std::size_t (*measure)(pid_t)) const {
    std::size_t total = measure(getpid());
    std::size_t most = 0;
    Worker* largest = nullptr;
    for (const Place& place : queue_) {
      const std::size_t bytes = is_alive(place) ? measure(place.worker->process()) : 0;
      total += bytes;
      if (bytes > most) {
        most = bytes;
        largest = place.worker.get();
      }
    }
    return total > budget_.memory_bytes() ? largest : nullptr;
  }

  unsigned jobs_;
  Budget budget_;
  std::vector<Place> queue_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point turn_start_ = start_;
  Clock::time_point last_progress_ = start_;
  std::int64_t iterations_ = 0;
  bool leader_waits_ = false;
};

}  // namespace

std::optional<Result> run_in_workers(std::vector<Entrant>& entrants, unsigned jobs, Budget budget,
                                     const std::function<void()>& on_tick) {
  WorkerPool pool(entrants, jobs, budget);
  budget.on_tick(on_tick);
  while (!pool.is_empty()) {
    budget.enforce();
    if (auto result = pool.step()) return result;
  }
  budget.enforce();  // Workers watch the same deadline, and may have seen it first.
  return std::nullopt;
}

}  // namespace haven::portfolio
