#pragma once

#include "graph/arena.hpp"

namespace haven::graph {

/// Both winning regions, each with its winner's positional strategy.
struct Solution {
  Solution() = default;
  explicit Solution(std::size_t vertices) : won_by_1(vertices, false), moves(vertices, no_vertex) {}

  [[nodiscard]] Player winner(Vertex vertex) const { return won_by_1[vertex] ? 1 : 0; }
  [[nodiscard]] std::size_t region_size(Player player) const;

  VertexSet won_by_1;
  /// Meaningful where the owner wins and the play goes on.
  Vertices moves;
  /// A list of some vertices in which the winner's plays lead from each only to earlier ones, or to itself.
  /// It may be empty; it only spares the checker a search for cycles.
  Vertices order;
};

/// Lets the winner of `vertex`, if she owns it, move to any successor that she wins and `inside` allows.
template <class Inside>
void stay_in_region(const Arena& arena, Vertex vertex, Solution& solution, Inside inside) {
  const Player winner = solution.winner(vertex);
  if (arena.owner(vertex) != winner) return;
  for (const Vertex target : arena.successors(vertex)) {
    if (solution.winner(target) != winner || !inside(target)) continue;
    solution.moves[vertex] = target;
    return;
  }
}

/// The vertices that plays from `starts` can visit while the winner follows her strategy, starts first.
Vertices reachable_under_strategy(const Arena& arena, const Solution& solution,
                                  std::span<const Vertex> starts);

}  // namespace haven::graph
