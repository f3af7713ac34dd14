// Most winning sets just forbid a few local patterns: a kind of cell, two kinds as neighbours, or two kinds anywhere. Those are read off the automaton, and printed as formulas if they describe it exactly. Any other set is printed as the automaton's table.
#include "sizes/strategy/explain.hpp"

#include <fmt/core.h>

#include <map>

#include "automata/minimise.hpp"
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "base/dot.hpp"
#include "base/text.hpp"
#include "sizes/strategy/letters.hpp"
#include "sizes/strategy/patterns.hpp"
#include "sizes/strategy/strategy.hpp"

namespace haven::sizes {
namespace {

using automata::sink;

constexpr std::size_t max_lines = 24;

std::map<State, std::vector<Letter>> letters_by_target(const Dfa& set, State state) {
  std::map<State, std::vector<Letter>> groups;
  for (Letter letter = 0; letter < set.letters(); ++letter) {
    if (set.next(state, letter) != sink) groups[set.next(state, letter)].push_back(letter);
  }
  return groups;
}

std::vector<std::string> table_of(const Game& game, const Dfa& set) {
  const LetterConditions conditions(game.alphabet, "i");
  std::vector<std::string> lines;
  for (State state = 0; state < set.size() && lines.size() <= max_lines; ++state) {
    const std::string name = state == 0 ? "start" : fmt::format("{}{}", state, set.accepting(state) ? "*" : "");
    for (const auto& [target, letters] : letters_by_target(set, state))
      lines.push_back(fmt::format("{:>5} -> {}{} if {}", name, target, set.accepting(target) ? "*" : "", conditions.text(letters)));
  }
  return lines;
}

std::optional<std::vector<std::string>> formulas_for(const Game& game, const Dfa& set, const SizeSet& sizes, Budget& budget) {
  const Dfa states = intersect(game.states, sizes.words(set.letters()), budget);
  const LetterConditions conditions(game.alphabet, "i");
  std::vector<std::string> lines;
  const auto groups = letters_by_target(set, 0);
  for (const auto& [target, heads] : groups) {
    Dfa with_head(set.letters(), 2);
    with_head.set_accepting(1);
    for (const Letter head : heads) with_head.set_next(0, head, 1);
    for (Letter cell = game.alphabet.heads(); cell < set.letters(); ++cell) with_head.set_next(1, cell, 1);
    const Dfa context = intersect(states, with_head, budget);
    const Dfa part = intersect(set, context, budget);
    if (is_empty(part)) continue;
    const auto formulas = as_patterns(game, part, context, budget);
    if (!formulas) return std::nullopt;
    const bool is_conditional = heads.size() < game.alphabet.heads();
    if (is_conditional) lines.push_back(fmt::format("{}{}{}", lines.empty() ? "" : "or ", conditions.text(heads, true), formulas->empty() ? "" : ", and"));
    for (const std::string& formula : *formulas) lines.push_back((is_conditional ? "  " : "") + formula);
  }
  if (lines.empty()) lines.emplace_back("true");
  return lines;
}

std::string describe(const Game& game, const words::Ranking& ranking) {
  std::map<int, std::vector<Letter>> by_weight;
  for (Letter letter = game.alphabet.heads(); letter < game.alphabet.size(); ++letter) {
    if (ranking.weights[letter] > 0) by_weight[ranking.weights[letter]].push_back(letter);
  }
  const LetterConditions conditions(game.alphabet, "i");
  std::vector<std::string> parts;
  for (const auto& [weight, letters] : by_weight) parts.push_back(by_weight.size() == 1 ? conditions.text(letters) : fmt::format("{} if {}", weight, conditions.text(letters)));
  constexpr std::array flags = {"the number of cells where {}", "the first i where {}", "the distance from the end of the first i where {}",
                                "the binary number, from cell 0 on, that has a 1 where {}", "the binary number, from the last cell back, that has a 1 where {}"};
  constexpr std::array digits = {"the sum over the cells of: {}", "the first i with a weight: {}", "the distance from the end of the first i with a weight: {}",
                                 "the number, from cell 0 on, with the digits: {}", "the number, from the last cell back, with the digits: {}"};
  return fmt::format(fmt::runtime((by_weight.size() == 1 ? flags : digits).at(static_cast<std::size_t>(ranking.measure))), join(parts, "; "));
}

std::string explain_attack(const Game& game, const Certificate& certificate, std::string_view who) {
  std::size_t longest = 0;
  for (const words::Certificate& one : certificate) {
    const auto* refutation = std::get_if<words::Refutation>(&one);
    if (refutation == nullptr) continue;
    longest = std::max(longest, refutation->layers.size());
    if (refutation->rankings.empty()) continue;
    const words::Ranking& ranking = refutation->rankings.begin()->second;
    return fmt::format("{} wins in the end, by lowering within every {} moves\n  {}\n", who, ranking.moves, describe(game, ranking));
  }
  return fmt::format("{} wins within {}.\n", who, count_of(longest - std::min<std::size_t>(longest, 1), "move"));
}

}  // namespace

std::string explain(const Game& game, const Certificate& certificate, Player player, const SizeSet& sizes, Budget& budget) {
  const std::string who = fmt::format("Player {}", player);
  if (player == game.attacker) return explain_attack(game, certificate, who);
  const Dfa set = won_words(game, certificate, player, budget);
  const char* aim = player == 0 ? "stay safe" : "keep player 0 from her goal";
  const auto formulas = formulas_for(game, set, sizes, budget);
  std::vector<std::string> lines = formulas ? *formulas : table_of(game, set);
  if (lines.size() > max_lines) {
    lines.resize(max_lines);
    lines.emplace_back("...");
  }
  return fmt::format("{} can {} for ever from the states {}\n  {}\n", who, aim,
                     formulas ? "where" : fmt::format("that this automaton accepts. It reads the scalars,\nthen the cells i from 0 to {} - 1, and has to end in one of its {} states that has a *:", game.parameter, set.size()),
                     join(lines, "\n  "));
}

std::string draw_set(const Game& game, const Dfa& set) {
  require_small(set.size(), "the automaton");
  const LetterConditions conditions(game.alphabet, "i");
  std::string body = "  rankdir=LR;\n  q0 [shape=point];\n";
  for (State state = 0; state < set.size(); ++state) {
    if (state > 0) {
      body += fmt::format("  q{0} [label={0}, shape={1}, style=filled, fillcolor=\"{2}\"];\n", state, set.accepting(state) ? "doublecircle" : "circle",
                          set.accepting(state) ? light_colours[0] : "white");
    }
    for (const auto& [target, letters] : letters_by_target(set, state))
      body += fmt::format("  q{} -> q{} [label=<{}>];\n", state, target, escaped(conditions.text(letters)));
  }
  return digraph(body, "The winning set: first the scalars, then each cell i");
}

}  // namespace haven::sizes
