#include "language/graph_objective.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/text.hpp"
#include "language/objective_syntax.hpp"

namespace haven::language {
namespace {

using graph::Objective;
using graph::Vertex;
using graph::VertexSet;

Objective read_reach(Tokens& tokens, VertexSets& sets, const graph::Game& game) {
  if (!tokens.skip("each")) return graph::Reach{0, sets.as_bits(sets.read())};
  std::vector<VertexSet> targets;
  for (bool more = true; more && targets.size() <= graph::ReachEach::max_sets; more = tokens.skip(",")) {
    targets.push_back(sets.as_bits(sets.read(false)));
  }
  return graph::reach_each(targets, game.arena.size());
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
Objective read_muller(Tokens& tokens, const VertexSets& sets, const graph::Game& game) {
  std::optional<bool> over_labels;
  std::vector<std::vector<std::uint32_t>> accepted;
  for (const auto& names : read_combinations(tokens)) {
    auto& combination = accepted.emplace_back();
    for (const Token& name : names) {
      const auto label = game.labels.names.find(name.text);
      const auto member = label ? label : game.names.find(name.text);
      if (!member) sets.fail_unknown_name(name);
      if (std::exchange(over_labels, label.has_value()) == !label) {
        tokens.fail(name, "a Muller condition lists vertices or labels, but not both");
      }
      combination.push_back(*member);
    }
  }
  if (!over_labels.value_or(game.labels.names.size() > 0)) {
    return graph::muller_over_vertices(accepted, game.arena.size());
  }
  std::vector<std::vector<Vertex>> members(game.labels.names.size());
  for (const auto& entry : game.labels.entries) members[entry.label].push_back(entry.vertex);
  return graph::muller(members, accepted, game.arena.size());
}

Objective read_parity_automaton(Tokens& tokens, VertexSets& sets, const graph::Game& game) {
  std::vector<VertexSet> guards;
  graph::ParityAutomaton automaton;
  for (const auto& state :
       read_automaton(tokens, [&] { guards.push_back(sets.as_bits(sets.read(false))); }).states) {
    auto& transitions =
        automaton.states.emplace_back(graph::ParityAutomaton::State{state.priority, {}}).transitions;
    for (const auto& [guard, target] : state.transitions) {
      tokens.budget().poll(game.arena.size());
      transitions.push_back({guard ? std::move(guards[*guard]) : VertexSet(game.arena.size(), true), target});
    }
    for (Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
      if (std::ranges::any_of(transitions,
                              [&](const auto& transition) { return transition.guard[vertex]; })) {
        continue;
      }
      tokens.fail(state.name,
                  fmt::format("this state has no transition for the vertex {}", quote(game.names[vertex])),
                  "end its list with a target that has no 'if'");
    }
  }
  return automaton;
}

}  // namespace

Objective read_graph_objective(Tokens& tokens, VertexSets& sets, const graph::Game& game) {
  const Token keyword = tokens.take();
  try {
    if (is(keyword, "reach")) return read_reach(tokens, sets, game);
    if (is(keyword, "buchi")) return graph::buchi(sets.as_bits(sets.read()));
    if (is(keyword, "cobuchi")) return graph::cobuchi(sets.as_bits(sets.read()));
    if (is(keyword, "parity")) return read_parity(tokens, keyword, game);
    if (is(keyword, "muller")) return read_muller(tokens, sets, game);
    return read_parity_automaton(tokens, sets, game);
  } catch (const InputError& error) {
    if (error.line() > 0) throw;
    tokens.fail(keyword, error.what());  // A limit was passed, and that error has no position yet.
  }
}

}  // namespace haven::language
