#include "words/strategy/picture.hpp"

#include <fmt/core.h>

#include <map>

#include "base/dot.hpp"
#include "base/text.hpp"

namespace haven::words {

std::string draw_automaton(const automata::Dfa& dfa, const std::vector<std::string>& letters) {
  constexpr std::size_t max_inline_letter = 8;  // Longer letters get a line each.
  require_small(dfa.size(), "the automaton");
  std::string body = "  rankdir=LR;\n  start [shape=point];\n  start -> q0;\n";
  for (automata::State state = 0; state < dfa.size(); ++state) {
    body += fmt::format("  q{0} [label={0}, shape={1}, style=filled, fillcolor=\"{2}\"];\n", state,
                        dfa.accepting(state) ? "doublecircle" : "circle",
                        dfa.accepting(state) ? light_colours[0] : "white");
    std::map<automata::State, std::vector<std::string>> labels;
    for (automata::Letter letter = 0; letter < dfa.letters(); ++letter) {
      if (dfa.next(state, letter) != automata::sink) {
        labels[dfa.next(state, letter)].push_back(escaped(letters[letter]));
      }
    }
    for (const auto& [target, names] : labels) {
      body += fmt::format("  q{} -> q{} [label=<{}>];\n", state, target,
                          join(names, names[0].size() > max_inline_letter ? "<br/>" : ", "));
    }
  }
  return digraph(body, "The winning set");
}

}  // namespace haven::words
