#include "base/thread_team.hpp"

#include <utility>

namespace haven {

ThreadTeam::ThreadTeam(std::size_t size) {
  threads_.reserve(size);
  for (std::size_t member = 1; member < size; ++member) {
    try {
      threads_.emplace_back([this, member] { serve(member); });
    } catch (const std::exception&) {
      break;
    }
  }
}

ThreadTeam::~ThreadTeam() {
  {
    const std::scoped_lock lock(mutex_);
    is_closing_ = true;
  }
  has_work_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ThreadTeam::run(std::size_t count, const Task& task) {
  std::unique_lock lock(mutex_);
  task_ = &task;
  next_ = 0;
  count_ = count;
  if (count > 1) has_work_.notify_all();
  take_tasks(0, lock);
  is_idle_.wait(lock, [&] { return running_ == 0; });
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void ThreadTeam::serve(std::size_t member) {
  std::unique_lock lock(mutex_);
  while (true) {
    has_work_.wait(lock, [&] { return is_closing_ || next_ < count_; });
    if (is_closing_) return;
    take_tasks(member, lock);
    if (running_ == 0) is_idle_.notify_one();
  }
}

void ThreadTeam::take_tasks(std::size_t member, std::unique_lock<std::mutex>& lock) {
  while (next_ < count_) {
    const std::size_t task = next_++;
    ++running_;
    lock.unlock();
    std::exception_ptr failure;
    try {
      (*task_)(task, member);
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    --running_;
    if (!failure) continue;
    next_ = count_;
    if (!failure_) failure_ = std::move(failure);
  }
}

}  // namespace haven
