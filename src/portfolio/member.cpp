#include "portfolio/member.hpp"

#include <malloc.h>

#include "base/log.hpp"

namespace haven::portfolio {

void announce_answer(Clock::time_point start, const Budget& budget, Statistics& stats) {
  stats.mark_answered();
  log_step(budget, "found an answer in {:.3f} s", seconds_since(start));
}

std::optional<Result> attempt(Member& member, Budget budget, const std::function<void()>& on_tick) {
  Statistics stats;
  budget.on_tick([&] {
    member.reached = stats.counters();
    member.has_answer = stats.has_answer();
    on_tick();
  });
  budget.redirect_log(
      [&member, write = budget.log().write](const std::string& line) { write(member.name + ": " + line); });
  const auto run_out_of_memory = [&] {
    member.failure = Stopped(Limit::memory).what();
    malloc_trim(0);  // Else the next engine would inherit this one's resident size.
  };
  try {
    budget.enforce();
    Result result = member.run(budget, stats);
    if (result.engine.empty()) result.engine = member.name;
    result.stats.insert(stats.counters().begin(), stats.counters().end());
    return result;
  } catch (const Stopped& stop) {
    if (!stats.counters().empty()) member.reached = stats.counters();
    if (stop.limit() == Limit::time || stop.limit() == Limit::cancel) throw;
    if (stop.limit() == Limit::memory) run_out_of_memory();
  } catch (const std::bad_alloc&) {
    run_out_of_memory();
  } catch (const InputError&) {
    throw;
  } catch (const std::runtime_error& reason) {  // GaveUp, or a term that grew too deep
    member.reached = stats.counters();
    member.failure = reason.what();
  }
  return std::nullopt;
}

}  // namespace haven::portfolio
