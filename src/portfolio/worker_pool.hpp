#pragma once

#include <memory>
#include <vector>

#include "portfolio/worker.hpp"

namespace haven::portfolio {

/// The members' worker processes. Each starts with its first slice, and none survives the pool.
class WorkerPool {
 public:
  /// Keeps references to both arguments.
  WorkerPool(std::vector<Member>& members, Budget& budget)
      : members_(members), budget_(budget), slots_(members.size()) {}

  /// Runs the slice's engines and pauses the others, until the slice is over or a member has a result or is
  /// out. Throws InputError, or Stopped for time and cancellation.
  std::optional<Result> run(const Slice& slice);

 private:
  struct Slot {
    std::unique_ptr<Worker> worker;
    bool is_running = false;

    [[nodiscard]] bool is_alive() const { return worker && worker->is_alive(); }
  };

  void set_running(std::size_t member, bool should_run);
  [[nodiscard]] std::size_t members_out() const;
  /// Waits a few milliseconds for news from the workers.
  std::optional<Result> listen();
  void enforce_memory();
  Worker* largest_if_over_limit(std::size_t (*measure)(pid_t)) const;

  std::vector<Member>& members_;
  Budget& budget_;
  std::vector<Slot> slots_;
};

}  // namespace haven::portfolio
