#include "graph/objective.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <map>

namespace haven::graph {
namespace {

Objective two_priorities(const VertexSet& set, std::uint32_t inside, std::uint32_t outside) {
  Parity parity;
  for (const bool is_member : set) parity.priorities.push_back(is_member ? inside : outside);
  return parity;
}

}  // namespace

std::uint32_t ParityAutomaton::next(std::uint32_t state, Vertex vertex) const {
  const auto& transitions = states[state].transitions;
  const auto taken =
      std::ranges::find_if(transitions, [&](const Transition& each) { return each.guard[vertex]; });
  assert(taken != transitions.end());
  return taken->target;
}

Objective safety(VertexSet safe) {
  safe.flip();
  return Reach{1, std::move(safe)};
}

Objective buchi(const VertexSet& recurring) { return two_priorities(recurring, 2, 1); }

Objective cobuchi(const VertexSet& persisting) { return two_priorities(persisting, 0, 1); }

void reverse_priorities(std::span<std::uint32_t> priorities) {
  if (priorities.empty()) return;
  const std::uint32_t highest = std::ranges::max(priorities);
  for (std::uint32_t& priority : priorities) priority = highest + (highest % 2) - priority;
}

Objective max_parity(std::span<const std::uint32_t> priorities) {
  Parity parity;
  for (const std::uint32_t priority : priorities) parity.priorities.push_back(priority);
  return parity;
}

Objective reach_each(const std::vector<VertexSet>& sets, std::size_t vertices) {
  if (sets.size() > ReachEach::max_sets) {
    throw InputError(fmt::format("there are more sets to reach than the limit of {}", ReachEach::max_sets));
  }
  ReachEach objective = {Colours(vertices, 0), sets.size()};
  for (std::size_t index = 0; index < sets.size(); ++index) {
    for (Vertex vertex = 0; vertex < vertices; ++vertex) {
      if (sets[index][vertex]) objective.colours[vertex] |= 1U << index;
    }
  }
  return objective;
}

Objective muller(const std::vector<std::vector<Vertex>>& sets,
                 const std::vector<std::vector<std::uint32_t>>& accepted, std::size_t vertices) {
  Muller objective = {Colours(vertices, 0), 0, {}};
  std::map<std::size_t, std::size_t> colour_of;
  for (const auto& combination : accepted) {
    std::uint32_t colours = 0;
    for (const std::uint32_t set : combination) {
      colours |= 1U << colour_of.try_emplace(set, colour_of.size()).first->second;
      if (colour_of.size() >= Muller::max_colours) {
        throw InputError(Muller::too_many_names);
      }
    }
    objective.accepted.insert(colours);
  }
  objective.count = std::min(sets.size(), colour_of.size() + 1);
  for (std::size_t set = 0; set < sets.size(); ++set) {
    const auto listed = colour_of.find(set);
    const std::size_t colour = listed == colour_of.end() ? colour_of.size() : listed->second;
    for (const Vertex vertex : sets[set]) objective.colours[vertex] |= 1U << colour;
  }
  return objective;
}

Objective muller_over_vertices(const std::vector<std::vector<Vertex>>& accepted, std::size_t vertices) {
  std::vector<std::vector<Vertex>> singletons(vertices);
  for (Vertex vertex = 0; vertex < vertices; ++vertex) singletons[vertex] = {vertex};
  return muller(singletons, accepted, vertices);
}

}  // namespace haven::graph
