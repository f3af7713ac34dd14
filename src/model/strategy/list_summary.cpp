#include "model/strategy/list_summary.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "model/codec.hpp"
#include "model/ground_moves.hpp"
#include "model/notation.hpp"
#include "model/strategy/reasons.hpp"
#include "model/strategy/shown_state.hpp"
#include "model/wording.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

/// The lowest and the highest value of each variable.
template <class SomeCodec>
std::array<Values, 2> listed_extremes(const Game& game, const StateList& list, Budget& budget) {
  const SomeCodec codec(game);
  std::vector<typename SomeCodec::Value> state(game.state.size());
  codec.unpack(list.states[0], state);
  auto low = state;
  auto high = state;
  for (graph::Vertex index = 1; index < list.states.size(); ++index) {
    budget.poll(state.size());
    codec.unpack(list.states[index], state);
    for (std::size_t at = 0; at < state.size(); ++at) {
      low[at] = std::min(low[at], state[at]);
      high[at] = std::max(high[at], state[at]);
    }
  }
  return {Values(low.begin(), low.end()), Values(high.begin(), high.end())};
}

/// Of the variables that stay within less than their ranges. An array gets one line.
std::string ranges_text(const Game& game, const StateList& list, Budget& budget) {
  constexpr std::size_t most_lines = 6;
  const auto [low, high] = fits_machine_integers(game) ? listed_extremes<MachineCodec>(game, list, budget)
                                                       : listed_extremes<ExactCodec>(game, list, budget);
  const auto name_of = [&](const Term& variable) {
    const std::string_view name = game.variables[variable->index].name;
    return game.wording ? name.substr(0, name.find('[')) : name;
  };
  terms::Bounds domain(game.domain);
  const Terms shown = shown_variables(game);
  std::vector<std::string> lines;
  for (auto next = shown.begin(); next != shown.end() && lines.size() < most_lines;) {
    const Term& first = *next;
    Number least = low[first->index];
    Number most = high[first->index];
    for (; next != shown.end() && name_of(*next) == name_of(first); ++next) {
      least = std::min(least, low[(*next)->index]);
      most = std::max(most, high[(*next)->index]);
    }
    const Variable& variable = game.variables[first->index];
    const terms::Interval& range = domain.of(first);
    if ((range.low == least && range.high == most) || (!variable.cases.empty() && least != most)) continue;
    lines.push_back(fmt::format(
        "  {}{} {}\n", name_of(first) == variable.name ? "" : "each element of ", printable(name_of(first)),
        least == most ? "stays " + value_text(game, first, least)
                      : fmt::format("stays from {} to {}", value_text(game, first, least),
                                    value_text(game, first, most))));
  }
  return join(lines, "");
}

/// Empty where grounding the moves would cost more than the line is worth.
std::string first_move_text(const Game& game, const StateList& list, Budget& budget) {
  constexpr std::size_t most_variables = 100;
  const auto hers =
      std::ranges::find_if(list.moves, [](graph::Vertex move) { return move != graph::no_vertex; });
  if (hers == list.moves.end() || game.state.size() > most_variables) return "";
  const auto codec = make_codec(game);
  const Values state = codec->decode(list.states[static_cast<graph::Vertex>(hers - list.moves.begin())]);
  if (winner_on_arrival(game, state)) return "";
  const Term next = only(game, codec->decode(list.states[*hers]));
  GroundMoves moves(game, budget);
  const auto transition = moves.find(state, next);
  if (!transition) return "";
  const Move& move = *transition->step->move;
  const std::string arguments = short_values_text(game, move.arguments, transition->values);
  return fmt::format("For example, she plays {}{} when {}.\n", printable(move.name),
                     arguments.empty() ? "" : "(" + arguments + ")",
                     short_values_text(game, shown_variables(game), state));
}

}  // namespace

std::string summary_of(const Game& game, const StateList& list, Budget& budget) {
  const std::string goal = goal_text(game);
  const char* condition = game.wording && game.wording->has_assumptions && game.goal != Goal::safety
                              ? " if the assumptions hold"
                              : "";
  const std::string ranges = ranges_text(game, list, budget);
  return fmt::format("{}Her strategy keeps every play within {}{}\n{}{}",
                     goal.empty() ? "" : fmt::format("She can meet {}{}.\n", goal, condition),
                     count_of(list.states.size(), "state"), ranges.empty() ? "." : ", in which", ranges,
                     first_move_text(game, list, budget));
}

}  // namespace haven::model
