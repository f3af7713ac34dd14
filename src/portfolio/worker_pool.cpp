#include "portfolio/worker_pool.hpp"

#include <poll.h>

#include <algorithm>

#include "base/log.hpp"
#include "base/memory.hpp"

namespace haven::portfolio {

std::optional<Result> WorkerPool::run(const Slice& slice) {
  const auto start = Clock::now();
  const std::size_t were_out = members_out();
  for (std::size_t member = 0; member < slots_.size(); ++member) {
    if (std::ranges::count(slice.engines, member) == 0) set_running(member, false);
  }
  for (const std::size_t member : slice.engines) set_running(member, true);
  while (members_out() == were_out && seconds_since(start) < slice.seconds) {
    if (auto result = listen()) return result;
    enforce_memory();
    budget_.enforce();  // Workers watch the same deadline, and may have seen it first.
  }
  return std::nullopt;
}

void WorkerPool::set_running(std::size_t member, bool should_run) {
  Slot& slot = slots_[member];
  if (std::exchange(slot.is_running, should_run) == should_run) return;
  if (!should_run) {
    slot.worker->pause();
  } else if (slot.worker) {
    slot.worker->resume();
  } else {
    log_step(budget_, "{} starts in a worker", members_[member].name);
    slot.worker = std::make_unique<Worker>(members_[member], budget_);
  }
}

std::size_t WorkerPool::members_out() const {
  return members_.size() -
         static_cast<std::size_t>(std::ranges::count(members_, std::string(), &Member::failure));
}

std::optional<Result> WorkerPool::listen() {
  constexpr int milliseconds = 5;
  std::vector<pollfd> channels;
  channels.reserve(slots_.size());
  for (const Slot& slot : slots_)
    channels.push_back({slot.is_alive() ? slot.worker->channel() : -1, POLLIN, 0});
  poll(channels.data(), channels.size(), milliseconds);
  for (std::size_t member = 0; member < channels.size(); ++member) {
    if (channels[member].revents == 0) continue;
    if (auto result = slots_[member].worker->receive()) return result;
  }
  return std::nullopt;
}

// Over the limit, the largest worker goes and the others run on.
void WorkerPool::enforce_memory() {
  // Resident sizes count the game once for each process that shares it, but are far cheaper to read.
  if (largest_if_over_limit(resident_bytes) == nullptr) return;
  if (Worker* largest = largest_if_over_limit(proportional_bytes))
    largest->retire(Stopped(Limit::memory).what());
}

Worker* WorkerPool::largest_if_over_limit(std::size_t (*measure)(pid_t)) const {
  std::size_t total = measure(getpid());
  std::size_t most = 0;
  Worker* largest = nullptr;
  for (const Slot& slot : slots_) {
    const std::size_t bytes = slot.is_alive() ? measure(slot.worker->process()) : 0;
    total += bytes;
    if (bytes > most) {
      most = bytes;
      largest = slot.worker.get();
    }
  }
  return total > budget_.memory_bytes() ? largest : nullptr;
}

}  // namespace haven::portfolio
