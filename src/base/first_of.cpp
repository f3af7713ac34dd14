#include "base/first_of.hpp"

#include <future>

#include "base/pinned.hpp"

namespace haven {
namespace {

/// A job in its own thread, which is stopped and joined on destruction.
class Runner : Pinned {
 public:
  Runner(const std::function<void(Budget&)>& job, std::size_t memory_bytes)
      : budget_({.megabytes = std::max<std::size_t>(1, memory_bytes >> 20U), .cancel = &is_cancelled_}),
        result_(std::async(std::launch::async, [this, &job] { job(budget_); })) {}
  ~Runner() { is_cancelled_ = true; }

  bool ends_soon() { return result_.wait_for(std::chrono::milliseconds(1)) == std::future_status::ready; }
  /// Throws what the job threw.
  void finish() { result_.get(); }

 private:
  std::atomic<bool> is_cancelled_ = false;
  Budget budget_;
  std::future<void> result_;
};

}  // namespace

std::size_t first_of(const std::function<void(Budget&)>& first, const std::function<void(Budget&)>& second,
                     double delay, Budget& budget) {
  const auto start = Clock::now();
  std::optional<Runner> early(std::in_place, first, budget.memory_bytes() / 2);
  std::optional<Runner> late;
  for (;; budget.enforce()) {
    try {
      if (early && early->ends_soon()) {
        early->finish();
        return 0;
      }
    } catch (const LimitReached&) {
      early.reset();
    } catch (const GaveUp&) {
      early.reset();
    }
    if (!late && (!early || seconds_since(start) > delay)) late.emplace(second, budget.memory_bytes());
    if (late && late->ends_soon()) {
      late->finish();
      return 1;
    }
  }
}

}  // namespace haven
