#include "graph/strategy/memory_states.hpp"

namespace haven::graph {

std::vector<MemoryState> memory_states(const Game& game, const Certificate& certificate) {
  const MemoryStrategy& strategy = certificate.with_memory;
  PairNumbering pairs;
  pairs.insert(0, no_vertex);
  std::vector<MemoryState> states;
  while (states.size() < pairs.size()) {
    const auto [memory, vertex] = pairs[states.size()];
    MemoryState& state = states.emplace_back(MemoryState{vertex});
    const auto go_to = [&state, &pairs, &strategy, from = memory](Vertex next) {
      state.successors.push_back(pairs.insert(strategy.updates.find(from, next).value_or(0), next).number);
    };
    if (vertex == no_vertex) {
      std::ranges::for_each(game.initial, go_to);
    } else if (game.arena.owner(vertex) == 1) {
      std::ranges::for_each(game.arena.successors(vertex), go_to);
    } else {
      state.move = strategy.moves.find(memory, vertex);
      if (state.move) go_to(*state.move);
    }
  }
  return states;
}

}  // namespace haven::graph
