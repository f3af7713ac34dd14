#include "model/strategy/idle_warning.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "model/codec.hpp"
#include "model/state_space.hpp"
#include "model/strategy/reasons.hpp"
#include "model/strategy/shown_state.hpp"

namespace haven::model {
namespace {

/// With `safe true`, as in take-away games, getting stuck is the only way to lose, and so is meant.
bool may_be_stuck_by_mistake(const Game& game) {
  if (!game.wording || !game.parameters.empty() || (game.goal == Goal::safety && is_false(game.targets))) {
    return false;
  }
  return std::ranges::count(game.moves, 1, &Move::player) > 0 &&
         std::ranges::none_of(game.moves,
                              [](const Move& move) { return move.player == 1 && is_true(move.when); });
}

/// A state at which player 1 is stuck, unless he can move in some play, or she can win one in another way.
std::optional<Values> stuck_from_the_start(const Game& game, Budget& budget) {
  constexpr std::size_t max_states = 200;
  const auto space = make_space(game, budget);
  const auto codec = make_codec(game);
  SequenceNumbering<std::uint32_t> seen;
  graph::Listing listing(max_states, 1);
  std::optional<Values> stuck;
  space->list_initial(listing);
  for (std::uint32_t next = 0; seen.size() < max_states && !listing.is_partial(); ++next) {
    for (std::size_t index = 0; index < listing.size(); ++index) seen.insert(listing[index]);
    if (next == seen.size()) return stuck;
    listing.clear();
    budget.poll(256);
    Values state = codec->decode(seen[next]);
    const auto winner = winner_on_arrival(game, state);
    if (winner == 0) break;
    if (winner) continue;
    space->list_successors(seen[next], listing);
    if (space->traits(seen[next]).owner == 0) continue;
    if (listing.size() > 0) break;
    if (!stuck) stuck = std::move(state);
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> idle_warning(const Game& game, Budget& budget) {
  constexpr double max_seconds = 0.2;
  if (!may_be_stuck_by_mistake(game)) return std::nullopt;
  std::optional<Values> state;
  try {
    Budget turn = budget.turn(max_seconds);
    state = stuck_from_the_start(game, turn);
  } catch (const Stopped& stop) {
    if (stop.limit() != Limit::turn) throw;
  }
  if (!state) return std::nullopt;
  state->resize(game.state.size());
  return fmt::format(
      "player 1 never gets to move: a play ends at {}, {}. He loses by that; if he may do nothing, add "
      "'player1 wait {{}}'",
      quote(short_values_text(game, shown_variables(game), *state)),
      ending_text(game, {.winner = 0, .states = {*state}, .is_stuck = true}));
}

}  // namespace haven::model
