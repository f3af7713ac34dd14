#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "base/pinned.hpp"

namespace haven {

/// Threads that share numbered tasks with the thread that made them, and sleep in between.
class ThreadTeam : Pinned {
 public:
  /// `member` is 0 in the calling thread, and below the team's size in all.
  using Task = std::function<void(std::size_t task, std::size_t member)>;

  /// `size` counts the calling thread. The team is smaller if the system has no more threads to give.
  explicit ThreadTeam(std::size_t size);
  ~ThreadTeam();

  /// Runs the tasks from 0 to `count` - 1, and waits for them. If one throws, no more are begun, and the
  /// exception is passed on once the others have ended.
  void run(std::size_t count, const Task& task);

 private:
  void serve(std::size_t member);
  void take_tasks(std::size_t member, std::unique_lock<std::mutex>& lock);

  std::mutex mutex_;
  std::condition_variable has_work_;
  std::condition_variable is_idle_;
  const Task* task_ = nullptr;
  std::size_t next_ = 0;
  std::size_t count_ = 0;
  std::size_t running_ = 0;
  std::exception_ptr failure_;
  bool is_closing_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace haven
