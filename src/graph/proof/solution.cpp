#include "graph/proof/solution.hpp"

#include <algorithm>
#include <cassert>

namespace haven::graph {

std::size_t Solution::region_size(Player player) const {
  return static_cast<std::size_t>(std::count(won_by_1.begin(), won_by_1.end(), player == 1));
}

Vertices reachable_under_strategy(const Arena& arena, const Solution& solution,
                                  std::span<const Vertex> starts) {
  Vertices found;
  VertexSet seen(arena.size(), false);
  const auto visit = [&](Vertex vertex) {
    if (!seen[vertex]) found.push_back(vertex);
    seen[vertex] = true;
  };
  std::ranges::for_each(starts, visit);
  for (std::size_t done = 0; done < found.size();) {
    const Vertex vertex = found[done++];
    if (arena.owner(vertex) == solution.winner(vertex)) {
      assert(solution.moves[vertex] != no_vertex);
      visit(solution.moves[vertex]);
    } else {
      std::ranges::for_each(arena.successors(vertex), visit);
    }
  }
  return found;
}

}  // namespace haven::graph
