#include "model/priorities.hpp"

#include "graph/objective.hpp"
#include "model/state_space.hpp"

namespace haven::model {

void refuse_priority(const Game& game, std::string_view message) {
  if (!game.priority_place) throw InputError(std::string(message));
  game.priority_place->fail(
      message, "give its variables ranges, or use a remainder or an 'if' to keep it small and not negative");
}

void require_bounded_priorities(const Game& game) {
  if (game.goal == Goal::parity && !priority_range(game).count()) {
    refuse_priority(game, "the priority has no bound, so in some plays none might recur");
  }
}

void require_valid_priorities(const Game& game, Budget& budget) {
  constexpr std::size_t states_to_try = 20'000;
  if (game.goal != Goal::parity) return;
  const terms::Interval range = priority_range(game);
  if (range.low && range.high && *range.low >= 0 && *range.high <= graph::Priorities::max) return;
  try {
    const auto space = make_space(game, budget);
    graph::Explorer explorer(*space, states_to_try, budget);
    explorer.explore();  // The space refuses a bad priority as it meets one.
    const graph::FinitePart part = explorer.part();
    if (part.has_all_initial && !part.is_cut) return;
  } catch (const GaveUp&) {  // NOLINT(bugprone-empty-catch): the ranges have to decide, below
  }
  // With more priorities only the explicit engine runs, and it looks at each state that it uses.
  if (range.count().value_or(3) <= 2) {
    refuse_priority(
        game, "the priority can be outside the range from 0 to " + std::to_string(graph::Priorities::max));
  }
}

}  // namespace haven::model
