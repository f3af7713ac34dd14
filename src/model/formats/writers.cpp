#include <fmt/core.h>

#include "base/identifiers.hpp"
#include "convert/writers.hpp"
#include "language/expression.hpp"
#include "model/notation.hpp"

namespace haven::convert {
namespace {

using terms::Sort;
using terms::Term;

Identifiers new_names() {
  std::set<std::string> reserved = {"true", "false", "abs", "min", "max", "sum", "int", "real", "bool"};
  reserved.insert(language::reserved_words.begin(), language::reserved_words.end());
  reserved.insert(language::statement_keywords().begin(), language::statement_keywords().end());
  return Identifiers(std::move(reserved));
}

std::string type_of(const Term& variable, const terms::Interval& range = {}) {
  if (variable->sort != Sort::integer) return variable->sort == Sort::real ? "real" : "bool";
  return range.low && range.high ? fmt::format("{}..{}", range.low->get_str(), range.high->get_str()) : "int";
}

}  // namespace

// Arrays, enumerations and definitions have been expanded, and stay so.
std::string to_hv(const model::Game& game, Budget& budget) {
  constexpr std::size_t most_nodes = 1'000'000;
  model::Game plain = game;
  Identifiers names = new_names();
  for (model::Variable& variable : plain.variables) variable = {names.make(variable.name)};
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
  if (game.goal == model::Goal::parity) text += "parity max " + write(game.priority);
  if (game.goal != model::Goal::parity) {
    text +=
        game.goal == model::Goal::safety ? "safe " + write(!game.targets) : "reach " + write(game.targets);
  }
  for (const model::Move& move : game.moves) {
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

// Player 1 writes his inputs into the state, and player 0 then takes the step.
std::string to_hv(const circuit::Game& game, Budget& budget) {
  Identifiers identifiers = new_names();
  const std::string error = identifiers.make("error");
  std::vector<std::string> names = {"false"};
  for (const std::string& name : game.names) names.push_back(identifiers.make(name));
  while (names.size() < game.aig.size()) names.push_back(identifiers.make(fmt::format("g{}", names.size())));
  const auto write = [&](circuit::Signal signal) {
    return (signal.is_negated() ? "not " : "") + names[signal.node()];
  };
  std::string text = fmt::format("var {}: bool\n", error);
  std::array<std::vector<std::string>, 2> arguments;
  std::array<std::string, 2> bodies;
  for (std::size_t index = 0; index < game.aig.leaves(); ++index) {
    const std::string& name = names[index + 1];
    if (index >= game.first_control()) arguments[0].push_back(name + ": bool");
    if (index < game.first_control()) text += fmt::format("var {}: bool\n", name);
    if (index < game.latches() || index >= game.first_control()) continue;
    const std::string argument = identifiers.make("new_" + name);
    arguments[1].push_back(argument + ": bool");
    bodies[1] += fmt::format("  {} = {}\n", name, argument);
    text += fmt::format("init not {}\n", name);
  }
  for (const circuit::Signal fact : conjuncts(game.aig, game.initial)) {
    text += fmt::format("init {}\n", write(fact));
  }
  for (const circuit::Node node : cone(game.aig, circuit::joined(game.next, {game.error}))) {
    budget.poll(64);
    if (game.aig.is_gate(node)) {
      bodies[0] += fmt::format("  let {} = {} and {}\n", names[node], write(game.aig.operands(node)[0]),
                               write(game.aig.operands(node)[1]));
    }
  }
  std::string assignments;
  for (std::size_t latch = 0; latch < game.latches(); ++latch) {
    const std::string next = identifiers.make("next_" + names[latch + 1]);
    bodies[0] += fmt::format("  let {} = {}\n", next, write(game.next[latch]));
    assignments += fmt::format("  {} = {}\n", names[latch + 1], next);
  }
  bodies[0] += fmt::format("  {} = {}\n{}", error, write(game.error), assignments);
  text += fmt::format("init not {0}\nsafe not {0}\nfirst player1\n", error);
  for (const std::size_t player : {1U, 0U}) {
    text += fmt::format(
        "\nplayer{} {}{} {{\n{}}}\n", player, identifiers.make(player == 0 ? "control" : "input"),
        arguments.at(player).empty() ? "" : "(" + join(arguments.at(player)) + ")", bodies.at(player));
  }
  return text;
}

}  // namespace haven::convert
