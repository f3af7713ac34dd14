#include "words/formats/writers.hpp"

#include <fmt/core.h>

#include <map>

#include "automata/sets.hpp"
#include "base/identifiers.hpp"
#include "words/ownership.hpp"

namespace haven::words {
namespace {

using automata::epsilon;
using automata::Letter;
using automata::State;

/// An automaton or a transducer, with the text of each label. It starts in state 0.
struct Diagram {
  struct Edge {
    State source;
    State target;
    std::string label;
  };
  std::size_t states = 0;
  std::vector<Edge> edges = {};
  std::vector<State> accepting = {};
};

Diagram diagram_of(const automata::Dfa& dfa, const std::vector<std::string>& letters) {
  Diagram diagram = {dfa.size()};
  for (State state = 0; state < dfa.size(); ++state) {
    if (dfa.accepting(state)) diagram.accepting.push_back(state);
    for (Letter letter = 0; letter < dfa.letters(); ++letter) {
      if (dfa.next(state, letter) != automata::sink) {
        diagram.edges.push_back({state, dfa.next(state, letter), letters[letter]});
      }
    }
  }
  return diagram;
}

Diagram diagram_of(const automata::Transducer& moves, const std::vector<std::string>& letters,
                   char separator) {
  Diagram diagram = {moves.size()};
  const auto name = [&](Letter letter) { return letter == epsilon ? "_" : letters[letter]; };
  for (State state = 0; state < moves.size(); ++state) {
    if (moves.accepting(state)) diagram.accepting.push_back(state);
  }
  for (const auto& arc : moves.arcs()) {
    diagram.edges.push_back({arc.source, arc.target, name(arc.read) + separator + name(arc.write)});
  }
  return diagram;
}

std::string block(std::string_view name, const Diagram& diagram) {
  std::string text = fmt::format("{} {{\n  init: q0;\n", name);
  for (const auto& [source, target, label] : diagram.edges) {
    text += fmt::format("  q{} -> q{} {};\n", source, target, label);
  }
  std::vector<std::string> accepting(diagram.accepting.size());
  std::ranges::transform(diagram.accepting, accepting.begin(),
                         [](State state) { return fmt::format("q{}", state); });
  return text + fmt::format("  accepting: {};\n}}\n", join(accepting));
}

/// Turns an automaton into a regular expression by state elimination (Brzozowski and McCluskey, 1963). Edges
/// are labelled with expressions. Removing a state replaces each path through it by one edge, which keeps the
/// language, until only an edge from a new entry to a new exit is left. The state with the fewest such paths
/// goes first.
class StateElimination {
 public:
  StateElimination(const Diagram& diagram, Budget& budget)
      : budget_(budget), forward_(diagram.states + 2), backward_(diagram.states + 2) {
    for (const auto& [source, target, label] : diagram.edges) add(source + 2, target + 2, label);
    add(entry, 2, "_");
    for (const State state : diagram.accepting) add(state + 2, exit, "_");
    for (State state = 2; state < forward_.size(); ++state) left_.push_back(state);
  }

  std::string run() && {
    while (!left_.empty()) {
      budget_.poll(left_.size());
      const auto cheapest = std::ranges::min_element(
          left_, {}, [&](State state) { return forward_[state].size() * backward_[state].size(); });
      eliminate(*cheapest);
      left_.erase(cheapest);
    }
    return forward_[entry].empty() ? "_ - _" : join(forward_[entry][exit], " | ");
  }

 private:
  static constexpr State entry = 0;
  static constexpr State exit = 1;
  static constexpr std::size_t max_length = 1U << 20U;

  static std::string factor(const std::vector<std::string>& options) {
    return options.size() == 1 ? options[0] : "(" + join(options, " | ") + ")";
  }

  void add(State source, State target, std::string label) {
    budget_.poll(label.size());
    if (label.size() > max_length) {
      throw InputError(
          "as a regular expression, an automaton of this game is too long; the block format has automata");
    }
    forward_[source][target].push_back(std::move(label));
    backward_[target].insert(source);
  }

  void eliminate(State state) {
    const auto loop = forward_[state].extract(state);
    const std::string middle = loop ? "(" + join(loop.mapped(), " | ") + ")*" : "_";
    backward_[state].erase(state);
    for (const State source : backward_[state]) {
      const std::string into = factor(forward_[source].extract(state).mapped());
      for (const auto& [target, options] : forward_[state]) {
        std::vector<std::string> parts = {into, middle, factor(options)};
        std::erase(parts, "_");
        add(source, target, parts.empty() ? "_" : join(parts, " "));
      }
    }
    for (const auto& edge : forward_[state]) backward_[edge.first].erase(state);
  }

  Budget& budget_;
  /// For each source and target, the alternatives.
  std::vector<std::map<State, std::vector<std::string>>> forward_;
  std::vector<std::set<State>> backward_;
  std::vector<State> left_;
};

}  // namespace

std::string to_blocks(const Game& game, Budget& budget) {
  Identifiers identifiers;
  std::vector<std::string> letters = game.alphabet.all();
  for (std::string& letter : letters) letter = identifiers.make(letter);
  return block("Initial", diagram_of(game.initial, letters)) +
         block("Transition", diagram_of(game.moves, letters, '/')) +
         block("Bad", diagram_of(complement(game.safe, budget), letters)) +
         block("P0", diagram_of(game.player0, letters)) + block("P1", diagram_of(game.player1, letters));
}

std::string to_hv(const Game& game, Budget& budget) {
  if (const auto faults = ownership_faults(game, budget); !faults.empty()) {
    throw InputError(".hv needs one owner for each word, but " + faults[0].message);
  }
  std::vector<std::string> letters = game.alphabet.all();
  for (std::string& letter : letters) letter = fmt::format(R"("{}")", letter);
  const auto set = [&](const automata::Dfa& dfa) {
    return StateElimination(diagram_of(dfa, letters), budget).run();
  };
  return fmt::format("alphabet {}\n\nplayer0 {}\nplayer1 {}\nmove {}\ninit {}\nsafe {}\n",
                     letters.empty() ? "unused" : join(letters), set(game.player0), set(game.player1),
                     StateElimination(diagram_of(game.moves, letters, ':'), budget).run(), set(game.initial),
                     set(game.safe));
}

}  // namespace haven::words
