#include "graph/engines/reach.hpp"

#include "graph/engines/attractor.hpp"

namespace haven::graph {
namespace {

Attractor attract(const Arena& arena, const Reach& objective, std::span<Vertex> moves, Budget& budget) {
  Attractor attractor(arena, budget);
  attractor.start(objective.player);
  for (Vertex vertex = 0; vertex < arena.size(); ++vertex) {
    const bool is_stuck = arena.successors(vertex).empty() && arena.owner(vertex) != objective.player;
    if (objective.targets[vertex] || is_stuck) attractor.add(vertex);
  }
  attractor.grow(Everywhere(), moves);
  return attractor;
}

}  // namespace

Solution solve_reach(const Arena& arena, const Reach& objective, Budget& budget) {
  Solution solution(arena.size());
  Attractor attractor = attract(arena, objective, solution.moves, budget);
  for (Vertex vertex = 0; vertex < arena.size(); ++vertex) {
    solution.won_by_1[vertex] = attractor.contains(vertex) == (objective.player == 1);
  }
  for (Vertex vertex = 0; vertex < arena.size(); ++vertex) {
    if (!attractor.contains(vertex)) stay_in_region(arena, vertex, solution, Everywhere());
  }
  solution.order = attractor.take_members();
  return solution;
}

std::vector<std::vector<Vertex>> attractor_layers(const Arena& arena, const Reach& objective,
                                                  Budget& budget) {
  Vertices moves(arena.size());
  const Attractor attractor = attract(arena, objective, moves, budget);
  std::vector<std::vector<Vertex>> layers;
  for (const Vertex vertex : attractor.members()) {
    layers.resize(attractor.layer(vertex) + 1);
    layers.back().push_back(vertex);
  }
  for (auto& layer : layers) std::ranges::sort(layer);
  return layers;
}

}  // namespace haven::graph
