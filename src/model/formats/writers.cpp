#include "model/formats/writers.hpp"

#include <fmt/core.h>

#include "base/keywords.hpp"
#include "model/notation.hpp"

namespace haven::model {
namespace {

std::string type_of(const Term& variable, const terms::Interval& range = {}) {
  if (variable->sort != Sort::integer) return variable->sort == Sort::real ? "real" : "bool";
  return range.low && range.high ? fmt::format("{}..{}", range.low->get_str(), range.high->get_str()) : "int";
}

}  // namespace

// Arrays, enumerations and definitions have been expanded, and stay so.
std::string to_hv(const Game& game, Budget& budget) {
  constexpr std::size_t most_nodes = 1'000'000;
  Game plain = game;
  Identifiers names = hv_identifiers();
  for (Variable& variable : plain.variables) variable = {names.make(variable.name)};
  const auto write = [&](const Term& term) {
    std::string text = formula_text(plain, term, most_nodes);
    budget.poll(text.size());
    if (text.find("...") != std::string::npos) {
      throw InputError("written out, an expression of this game is too long");
    }
    return text;
  };
  terms::Bounds bounds(game.domain);
  std::string text;
  for (const Term& variable : game.state) {
    text += fmt::format("var {}: {}\n", write(variable), type_of(variable, bounds.of(variable)));
  }
  text += fmt::format("\ninit {}\nturn player1 when {}\n", write(game.initial), write(game.player1_moves));
  if (!is_false(game.unsafe)) text += fmt::format("safe {}\n", write(!game.unsafe));
  if (game.goal == Goal::parity) text += "parity max " + write(game.priority);
  if (game.goal != Goal::parity) {
    text += game.goal == Goal::safety ? "safe " + write(!game.targets) : "reach " + write(game.targets);
  }
  for (const Move& move : game.moves) {
    std::vector<std::string> arguments(move.arguments.size());
    std::ranges::transform(move.arguments, arguments.begin(),
                           [&](const Term& argument) { return write(argument) + ": " + type_of(argument); });
    text += fmt::format("\n\nplayer{} {}{} when {} {{\n", move.player, names.make(move.name),
                        arguments.empty() ? "" : "(" + join(arguments) + ")", write(move.guard));
    std::string assignments;
    for (const Term& variable : game.state) {
      if (move.next[variable->index] == variable) continue;
      const std::string next = names.make("next_" + write(variable));
      text += fmt::format("  let {} = {}\n", next, write(move.next[variable->index]));
      assignments += fmt::format("  {} = {}\n", write(variable), next);
    }
    text += assignments + "}";
  }
  return text + "\n";
}

}  // namespace haven::model
