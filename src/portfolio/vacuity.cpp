#include "portfolio/vacuity.hpp"

#include "base/log.hpp"

namespace haven::portfolio {

std::optional<std::string> vacuity_warning(const Task& task, double seconds, Result (*solve)(const Task&)) {
  constexpr double least_seconds = 0.25;
  constexpr double most_seconds = 5;
  const auto* game = std::get_if<model::Game>(task.game);
  if (game == nullptr || !game->against_assumptions || !game->parameters.empty()) return std::nullopt;
  const auto start = Clock::now();
  double allowed = std::clamp(seconds, least_seconds, most_seconds);
  // The verdict still has to be delivered within the limit.
  if (const auto limit = task.options.limits.seconds) allowed = std::min(allowed, (*limit - seconds) / 2);
  if (allowed <= 0) return std::nullopt;
  Options options = {
      .limits = task.options.limits, .fork = task.options.fork, .jobs = task.options.jobs, .explain = false};
  options.limits.seconds = allowed;
  Budget budget(options.limits);
  log_step(budget, "trying for {:.3f} s whether player 0 can make an assumption fail", allowed);
  options.limits.log = {};
  try {
    const AnyGame other = game->against_assumptions(budget);
    options.limits.seconds = allowed - seconds_since(start);
    if (solve({&other, options}).winner != 0) return std::nullopt;
  } catch (const LimitReached&) {
    return std::nullopt;
  } catch (const InputError&) {  // The monitor is too large.
    return std::nullopt;
  }
  return "player 0 would win whatever her goal, as she can keep the environment from meeting the "
         "assumptions, "
         "or leave it without a move; an assumption should ask only for what player 1 can bring about";
}

}  // namespace haven::portfolio
