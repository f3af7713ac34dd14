// Most winning sets just forbid a few local patterns: a kind of cell, two kinds as neighbours, or two kinds
// anywhere. Those are read off the automaton, and printed as formulas if they describe it exactly. A small
// automaton that they do not describe is printed as a table. For a large one, an example shows what else it
// rules out.
#include "sizes/strategy/explain.hpp"

#include <fmt/core.h>

#include <map>

#include "automata/minimise.hpp"
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "base/dot.hpp"
#include "base/text.hpp"
#include "sizes/notation.hpp"
#include "sizes/strategy/patterns.hpp"
#include "sizes/strategy/strategy.hpp"

namespace haven::sizes {
namespace {

using automata::sink;

constexpr std::size_t max_lines = 16;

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
    const std::string name =
        state == 0 ? "start" : fmt::format("{}{}", state, set.accepting(state) ? "*" : "");
    for (const auto& [target, letters] : letters_by_target(set, state)) {
      lines.push_back(fmt::format("{:>5} -> {}{} if {}", name, target, set.accepting(target) ? "*" : "",
                                  conditions.text(letters)));
    }
  }
  return lines;
}

Patterns formulas_for(const Game& game, const Dfa& set, const SizeSet& sizes, Budget& budget) {
  const Dfa states = intersect(game.states, sizes.words(set.letters()), budget);
  const LetterConditions conditions(game.alphabet, "i");
  std::map<std::vector<std::string>, std::vector<Letter>> heads_by_formulas;
  std::optional<Word> exception;
  const auto groups = letters_by_target(set, 0);
  for (const auto& [target, heads] : groups) {
    Dfa with_head(set.letters(), 2);
    with_head.set_accepting(1);
    for (const Letter head : heads) with_head.set_next(0, head, 1);
    for (Letter cell = game.alphabet.heads(); cell < set.letters(); ++cell) with_head.set_next(1, cell, 1);
    const Dfa context = intersect(states, with_head, budget);
    const Dfa part = intersect(set, context, budget);
    if (is_empty(part)) continue;
    const auto [formulas, outside] = patterns_of(game, part, context, budget);
    if (!exception) exception = outside;
    std::ranges::copy(heads, std::back_inserter(heads_by_formulas[formulas]));
  }
  std::vector<std::string> lines;
  for (auto& [formulas, heads] : heads_by_formulas) {
    std::ranges::sort(heads);
    const bool is_conditional = heads.size() < game.alphabet.heads();
    if (is_conditional) {
      lines.push_back(fmt::format("{}{}{}", lines.empty() ? "" : "or ", conditions.text(heads, true),
                                  formulas.empty() ? "" : ", and"));
    }
    for (const std::string& formula : formulas) lines.push_back((is_conditional ? "  " : "") + formula);
  }
  return {lines, exception};
}

std::string explain_attack(const Game& game, const Certificate& certificate, std::string_view who) {
  std::size_t longest = 0;
  for (const words::Certificate& one : certificate) {
    const auto* refutation = std::get_if<words::Refutation>(&one);
    if (refutation == nullptr) continue;
    longest = std::max(longest, refutation->layers.size());
    if (refutation->rankings.empty()) continue;
    const words::Ranking& ranking = refutation->rankings.begin()->second;
    return fmt::format("{} wins in the end, by lowering within every {} moves\n  {}\n", who, ranking.moves,
                       describe(game.alphabet, ranking));
  }
  return fmt::format("{} wins within {}.\n", who,
                     count_of(longest - std::min<std::size_t>(longest, 1), "move"));
}

}  // namespace

std::string explain(const Game& game, const Certificate& certificate, Player player, const SizeSet& sizes,
                    Budget& budget) {
  const std::string who = fmt::format(
      "{} {}",
      sizes == game.sizes ? "Player" : fmt::format("At {} sizes, player", player == 0 ? "her" : "his"),
      player);
  if (player == game.attacker) return explain_attack(game, certificate, who);
  const Dfa set = won_words(game, certificate, player, budget);
  const char* aim = player == 0 ? "stay safe" : "keep player 0 from her goal";
  const std::string opening = fmt::format("{} can {} for ever from the states", who, aim);
  auto [lines, exception] = formulas_for(game, set, sizes, budget);
  if (const auto table = table_of(game, set); exception && table.size() <= max_lines) {
    return fmt::format(
        "{} that this automaton accepts. It reads the\nscalars, then each cell i in turn, and accepts at a "
        "*:\n  {}\n",
        opening, join(table, "\n  "));
  }
  if (lines.size() > max_lines) {
    lines.resize(max_lines);
    lines.emplace_back("...");
  }
  if (!exception && lines.empty()) return fmt::format("{} can {} for ever from every state.\n", who, aim);
  if (!exception) return fmt::format("{} where\n  {}\n", opening, join(lines, "\n  "));
  return fmt::format("{} of an automaton with {}, which 'haven draw --free {}' shows.\n{}\n  {}\n", opening,
                     count_of(set.size(), "state"), game.parameter,
                     lines.empty()
                         ? "It leaves out states such as"
                         : "In all of them\n  " + join(lines, "\n  ") + "\nbut it leaves out more, such as",
                     state_text(game.alphabet, *exception));
}

std::string draw_set(const Game& game, const Dfa& set) {
  require_small(set.size(), "the automaton");
  const LetterConditions conditions(game.alphabet, "i");
  std::string body = "  rankdir=LR;\n  q0 [shape=point];\n";
  for (State state = 0; state < set.size(); ++state) {
    if (state > 0) {
      body += fmt::format("  q{0} [label={0}, shape={1}, style=filled, fillcolor=\"{2}\"];\n", state,
                          set.accepting(state) ? "doublecircle" : "circle",
                          set.accepting(state) ? light_colours[0] : "white");
    }
    for (const auto& [target, letters] : letters_by_target(set, state))
      body += fmt::format("  q{} -> q{} [label=<{}>];\n", state, target, escaped(conditions.text(letters)));
  }
  return digraph(body, "The winning set: first the scalars, then each cell i");
}

}  // namespace haven::sizes
