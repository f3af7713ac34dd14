#include "model/strategy/shown_state.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "model/notation.hpp"
#include "terms/numbers.hpp"

namespace haven::model {
namespace {

bool keeps_turn(const Game& game, const Term& variable) {
  return variable->sort == Sort::boolean && !game.variables[variable->index].cases.empty();
}

/// Nothing if the number is short as it is.
std::optional<std::string> rounded_text(const Number& number) {
  constexpr std::size_t longest = 8;
  constexpr int least_digits = 1000;
  if (terms::is_whole(number) || terms::to_text(abs(number)).size() <= longest) return std::nullopt;
  Number scale = 1000;
  while (abs(number) * scale < least_digits) scale *= 10;
  return "~" + terms::to_text(terms::floor((number * scale) + Number(1, 2)) / scale);
}

std::string short_value_text(const Game& game, const Term& variable, const Values& values) {
  const Number& value = values[variable->index];
  return rounded_text(value).value_or(value_text(game, variable, value));
}

}  // namespace

Term ends_for(const Game& game, Player winner) {
  const bool has_targets = game.goal != Goal::parity && attacker(game) == winner;
  return (winner == 1 ? game.unsafe : game.reached) | (has_targets ? game.targets : terms::truth(false));
}

// A reader without a wording lists no registers, but puts them last, after the turn.
Terms monitor_variables(const Game& game) {
  if (game.wording) return game.registers;
  const auto turn =
      std::ranges::find_if(game.state, [&](const Term& variable) { return keeps_turn(game, variable); });
  return turn == game.state.end() ? Terms() : Terms(turn + 1, game.state.end());
}

Terms shown_variables(const Game& game) {
  Terms shown(game.state.begin(),
              game.state.end() - static_cast<std::ptrdiff_t>(monitor_variables(game).size()));
  std::erase_if(shown, [&](const Term& variable) { return keeps_turn(game, variable); });
  return shown;
}

Term with_fresh_monitor(const Game& game, const Term& set) {
  const Terms monitor = monitor_variables(game);
  if (monitor.empty()) return set;
  terms::Bounds initial(game.initial);
  Values start(game.state.size());
  for (const Term& variable : monitor) start[variable->index] = initial.of(variable).low.value_or(0);
  return terms::Substitution(monitor, start)(set);
}

// The values stand in the text in their order.
std::string short_values_text(const Game& game, const Terms& variables, const Values& values) {
  std::string text = values_text(game, variables, values);
  std::size_t at = 0;
  for (const Term& variable : variables) {
    const auto rounded = rounded_text(values[variable->index]);
    if (!rounded) continue;
    const std::string exact = terms::to_text(values[variable->index]);
    at = text.find(exact, at);
    text.replace(at, exact.size(), *rounded);
    at += rounded->size();
  }
  return text;
}

std::string changes_text(const Game& game, const Terms& variables, const Values& before,
                         const Values& after) {
  constexpr std::size_t most_changes = 20;
  std::vector<std::string> changes;
  std::size_t count = 0;
  for (const Term& variable : variables) {
    if (before[variable->index] == after[variable->index] || ++count > most_changes) continue;
    changes.push_back(fmt::format("{} = {}", printable(game.variables[variable->index].name),
                                  short_value_text(game, variable, after)));
  }
  if (count > most_changes) changes.push_back(fmt::format("and {} more", count - most_changes));
  return join(changes);
}

}  // namespace haven::model
