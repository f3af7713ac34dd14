#include "language/graph_objective.hpp"

#include <fmt/core.h>

#include <charconv>

#include "base/text.hpp"
#include "language/vertex_sets.hpp"

namespace haven::language {
namespace {

using graph::Objective;
using graph::Vertex;
using graph::VertexSet;

Objective read_reach(Tokens& tokens, const graph::Game& game) {
  if (!tokens.skip("each")) return graph::Reach{0, read_vertex_set(tokens, game)};
  std::vector<VertexSet> sets;
  for (bool more = true; more && sets.size() <= graph::ReachEach::max_sets; more = tokens.skip(",")) {
    sets.push_back(read_vertex_set(tokens, game, false));
  }
  return graph::reach_each(sets, game.arena.size());
}

Objective read_parity(Tokens& tokens, const Token& keyword, const graph::Game& game) {
  std::vector<std::uint32_t> priorities = game.written_priorities;
  priorities.resize(game.arena.size(), no_priority);
  if (const auto gap = std::ranges::find(priorities, no_priority); gap != priorities.end()) {
    const std::string name = game.names[static_cast<Vertex>(gap - priorities.begin())];
    tokens.fail(keyword, fmt::format("the vertex {} has no priority", quote(name)),
                "add it to a line 'priority N: ...'");
  }
  if (read_is_min(tokens)) graph::reverse_priorities(priorities);
  return graph::max_parity(priorities);
}

/// `{a, b}, {c}`: the vertices, or else the labels, that may be the ones seen infinitely often.
Objective read_muller(Tokens& tokens, const graph::Game& game) {
  std::optional<bool> over_labels;
  std::vector<std::vector<std::uint32_t>> accepted;
  for (bool more = true; more; more = tokens.skip(",")) {
    tokens.expect("{");
    auto& combination = accepted.emplace_back();
    for (bool goes_on = !tokens.at("}"); goes_on; goes_on = tokens.skip(",")) {
      const Token name = tokens.expect_label("a vertex or a label");
      const auto label = game.labels.names.find(name.text);
      const auto member = label ? label : game.names.find(name.text);
      if (!member) fail_unknown_name(tokens, game, name);
      if (std::exchange(over_labels, label.has_value()) == !label) {
        tokens.fail(name, "a Muller condition lists vertices or labels, but not both");
      }
      combination.push_back(*member);
    }
    tokens.expect("}");
  }
  if (over_labels == false) return graph::muller_over_vertices(accepted, game.arena.size());
  std::vector<std::vector<Vertex>> sets(game.labels.names.size());
  for (const auto& entry : game.labels.entries) sets[entry.label].push_back(entry.vertex);
  return graph::muller(sets, accepted, game.arena.size());
}

/// `max { STATE: PRIORITY -> TARGET if SET, ..., TARGET  ... }`
class AutomatonReader {
 public:
  AutomatonReader(Tokens& tokens, const graph::Game& game) : tokens_(tokens), game_(game) {}

  Objective read() && {
    const bool is_min = read_is_min(tokens_);
    tokens_.expect("{");
    for (bool more = true; more; more = !tokens_.skip("}")) read_state();
    if (is_min) graph::reverse_priorities(priorities_);
    auto target = targets_.begin();
    for (std::size_t state = 0; state < automaton_.states.size(); ++state) {
      automaton_.states[state].priority = priorities_[state];
      for (auto& transition : automaton_.states[state].transitions) transition.target = state_of(*target++);
    }
    return std::move(automaton_);
  }

 private:
  void read_state() {
    const Token name = tokens_.expect_label("the name of a state");
    if (!names_.insert(name.text).is_new)
      tokens_.fail(name, fmt::format("the state {} is already declared", quote(name.text)));
    tokens_.expect(":");
    priorities_.push_back(read_priority(tokens_));
    tokens_.expect("->");
    auto& transitions = automaton_.states.emplace_back().transitions;
    for (bool more = true; more; more = tokens_.skip(",")) {
      targets_.push_back(tokens_.expect_label("the name of a state"));
      tokens_.budget().poll(game_.arena.size());
      transitions.push_back({tokens_.skip("if") ? read_vertex_set(tokens_, game_, false)
                                                : VertexSet(game_.arena.size(), true)});
    }
    for (Vertex vertex = 0; vertex < game_.arena.size(); ++vertex) {
      if (std::ranges::any_of(transitions, [&](const auto& transition) { return transition.guard[vertex]; }))
        continue;
      tokens_.fail(name,
                   fmt::format("this state has no transition for the vertex {}", quote(game_.names[vertex])),
                   "end its list with a target that has no 'if'");
    }
  }

  [[nodiscard]] std::uint32_t state_of(const Token& name) const {
    if (const auto state = names_.find(name.text)) return *state;
    tokens_.fail(name, fmt::format("{} is not a state of the automaton", quote(name.text)),
                 did_you_mean(name.text, names_.all()));
  }

  Tokens& tokens_;
  const graph::Game& game_;
  graph::ParityAutomaton automaton_;
  Names names_;
  std::vector<std::uint32_t> priorities_;
  std::vector<Token> targets_;
};

}  // namespace

std::uint32_t read_priority(Tokens& tokens) {
  const std::string_view text = tokens.peek().text;
  std::uint32_t priority = no_priority;
  const char* end = std::from_chars(text.data(), text.data() + text.size(), priority).ptr;
  if (end != text.data() + text.size() || priority > graph::Priorities::max) {
    tokens.unexpected(fmt::format("a priority from 0 to {}", graph::Priorities::max));
  }
  tokens.take();
  return priority;
}

bool read_is_min(Tokens& tokens) {
  if (!tokens.at("max") && !tokens.at("min")) tokens.unexpected("'max' or 'min'");
  return is(tokens.take(), "min");
}

Objective read_graph_objective(Tokens& tokens, const graph::Game& game) {
  const Token keyword = tokens.take();
  try {
    if (is(keyword, "safe")) return graph::safety(read_vertex_set(tokens, game));
    if (is(keyword, "reach")) return read_reach(tokens, game);
    if (is(keyword, "buchi")) return graph::buchi(read_vertex_set(tokens, game));
    if (is(keyword, "cobuchi")) return graph::cobuchi(read_vertex_set(tokens, game));
    if (is(keyword, "parity")) return read_parity(tokens, keyword, game);
    if (is(keyword, "muller")) return read_muller(tokens, game);
    return AutomatonReader(tokens, game).read();
  } catch (const InputError& error) {
    if (error.line() > 0) throw;
    tokens.fail(keyword, error.what());  // A limit of the objective, which knows no positions.
  }
}

}  // namespace haven::language
