#include "model/proof/game_script.hpp"

#include <fmt/core.h>

#include "base/identifiers.hpp"
#include "model/ground_moves.hpp"
#include "model/proof/stages.hpp"

namespace haven::model {
namespace {

std::string meaning_of(const Game& game, std::size_t index) {
  const Variable& variable = game.variables[index];
  const bool is_state = index < game.state.size();
  std::string text = fmt::format("The {} '{}'", is_state ? "variable" : "argument", variable.name);
  const bool is_truth = is_state && game.state[index]->sort == Sort::boolean;
  for (std::size_t value = 0; value < variable.cases.size(); ++value) {
    text += is_truth ? fmt::format(", {}", value != 0) : fmt::format(", {}", value);
    text += fmt::format(" for '{}'", variable.cases[value]);
  }
  return text;
}

// A prefix keeps the user's names apart from the definitions, and from all that a solver has built in.
script::Script script_for(const Game& game) {
  Identifiers identifiers;
  std::vector<std::string> symbols;
  std::vector<std::string> meanings;
  for (const Variable& variable : game.variables) {
    symbols.push_back("v_" + identifiers.make(variable.name));
    meanings.push_back(meaning_of(game, meanings.size()));
  }
  for (std::size_t depth = 0; depth < max_nested_descents; ++depth) {
    symbols.push_back(fmt::format("start_{}", depth));
    meanings.emplace_back("The rank at the start of a descent");
  }
  for (std::size_t index = 0; index < game.state.size(); ++index) {
    symbols.push_back("next_" + symbols[index]);
    meanings.push_back(fmt::format("The next value of '{}'", game.variables[index].name));
  }
  return {std::move(symbols), std::move(meanings)};
}

}  // namespace

GameScript::GameScript(const Game& game, Budget& budget)
    : Script(script_for(game)), game_(game), budget_(budget) {
  const auto of_game = [&](const char* symbol, const char* meaning, const Term& term) {
    return define(script::Part::game, symbol, meaning, phrase(term));
  };
  sets_ = {
      of_game("domain", "The states: all values within the ranges.", game.domain),
      of_game("assumed", "The values that the free parameters may have.", game.assumed),
      of_game("initial", "The initial states.", game.initial),
      of_game("player1_moves", "The states where it is player 1's turn.", game.player1_moves),
      of_game("targets",
              game.goal == Goal::safety ? "The unsafe states." : "The states that player 0 wants to reach.",
              game.targets),
      of_game("priority", "Player 0 wants the highest priority that recurs to be even.", game.priority)};
  for (const Move& move : game.moves) {
    budget.poll(64 * move.next.size());
    const std::string name = fmt::format("move_{}", moves_.size());
    const Definition guard =
        define(script::Part::game, name + ".guard",
               fmt::format("Player {}'s move '{}': when it is legal, and the new values that it gives.",
                           move.player, move.name),
               phrase(move.guard));
    moves_.push_back({&move, name, guard, {}});
    for (const Term& variable : game.state) {
      const Term& value = move.next[variable->index];
      if (value == variable) continue;
      moves_.back().next[variable->index] =
          define(script::Part::game, name + "." + symbol(variable), "", phrase(value, variable->sort));
    }
  }
}

Term GameScript::next(const Term& variable) const {
  const std::size_t first = game_.variables.size() + max_nested_descents;
  return terms::variable(static_cast<std::uint32_t>(first + variable->index), variable->sort);
}

script::Phrase GameScript::is_turn_of(Player player, const script::Binding& state) const {
  const Phrase his = call(sets_.player1_moves, state);
  return player == 1 ? his : !his;
}

script::Phrase GameScript::favours(Player player, const script::Binding& state) const {
  const Phrase parity =
      script::operation("mod", Sort::integer, {call(sets_.priority, state), phrase(terms::constant(2))});
  return relation("=", parity, phrase(terms::constant(player)));
}

script::Phrase GameScript::leads_into(const DefinedMove& move, const Definition& set) const {
  budget_.poll(64 * (1 + move.next.size()));
  script::Binding after;
  for (const auto& [index, value] : move.next) after.emplace(index, call(value));
  return script::conjunction({call(move.guard), call(set, after)});
}

script::Phrase GameScript::moves_into(Player player, const Definition& set) {
  script::Phrases options;
  for (const DefinedMove& move : moves_) {
    if (move.move->player == player) options.push_back(leads_into(move, set));
  }
  return disjunction(std::move(options), "\n  ");
}

script::Phrase GameScript::can_move_into(Player player, const Definition& set) {
  script::Phrases options;
  for (const DefinedMove& move : moves_) {
    if (move.move->player != player) continue;
    options.push_back(leads_into(move, set));
    if (move.move->arguments.empty()) continue;
    const Definition works = define(script::Part::condition, move.symbol + ".works", "", options.back());
    options.back() = for_some(move.move->arguments, argument_bounds(game_, *move.move), works);
  }
  return disjunction(std::move(options), "\n  ");
}

script::Phrase GameScript::for_some(const Terms& variables, terms::Bounds bounds,
                                    const Definition& condition) const {
  std::vector<script::Binding> instances(1);
  Terms open;
  for (const Term& variable : variables) {
    if (!condition->body.variables.contains(variable->index)) continue;
    const terms::Interval& range = bounds.of(variable);
    const bool is_fixed = range.low && range.low == range.high;
    if (!is_fixed && (variable->sort == Sort::real ||
                      range.count().value_or(few_choices + 1) * instances.size() > few_choices)) {
      open.push_back(variable);
      continue;
    }
    const std::size_t earlier = instances.size();
    const Number low = range.low.value_or(0);
    for (std::size_t index = 0; index < earlier; ++index) {
      for (Number value = low + 1; value <= range.high; value += 1) {
        instances.push_back(instances[index]);
        instances.back().emplace(variable->index, value_of(variable, value));
      }
      instances[index].emplace(variable->index, value_of(variable, low));
    }
  }
  script::Phrases options;
  for (const script::Binding& instance : instances)
    options.push_back(exists(open, call(condition, instance)));
  return disjunction(std::move(options), "\n    ");
}

}  // namespace haven::model
