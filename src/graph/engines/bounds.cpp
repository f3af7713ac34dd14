#include "graph/engines/bounds.hpp"

#include <fmt/core.h>

#include "base/log.hpp"
#include "base/text.hpp"
#include "graph/engines/parity.hpp"

namespace haven::graph {
namespace {

bool wins_all_initial(const FinitePart& part, const Solution& solution) {
  return part.has_all_initial &&
         std::ranges::all_of(part.initial, [&](Vertex vertex) { return solution.winner(vertex) == 0; });
}

/// Fills in the rest of the proof from its part, if that decides the game.
bool decide(FiniteProof& proof, Budget& budget) {
  proof.solution = solve_with_frontier_for(0, proof.part, budget);
  for (const Vertex vertex : proof.part.initial) {
    if (proof.solution.winner(vertex) == 0) continue;
    proof.winner = 1;
    proof.starts = {vertex};
    return true;
  }
  if (!proof.part.has_all_initial) return false;
  if (proof.part.is_cut) proof.solution = solve_with_frontier_for(1, proof.part, budget);
  proof.starts = proof.part.initial;
  return wins_all_initial(proof.part, proof.solution);
}

/// When ever fewer vertices wait to be expanded, the end is probably near. Solving a large part just before
/// it would be work done twice, so the explorer then gets up to twice as far.
bool explore_to_about(std::size_t size, Explorer& explorer) {
  constexpr std::size_t large = 100'000;
  constexpr std::size_t steps = 8;
  if (size < large) return explorer.explore(size);
  bool goes_on = explorer.explore(size - (size / steps));
  for (std::size_t step = 0; goes_on && step <= steps; ++step) {
    const std::size_t waited = explorer.waiting();
    goes_on = explorer.explore(size + (step * size / steps));
    if (explorer.waiting() >= waited) break;
  }
  return goes_on;
}

}  // namespace

Priorities priorities_with_frontier_for(Player player, const FinitePart& part) {
  Priorities priorities;
  for (Vertex vertex = 0; vertex < part.arena.size(); ++vertex) {
    priorities.push_back(vertex == FinitePart::frontier ? static_cast<std::uint32_t>(player)
                                                        : part.priorities[vertex]);
  }
  return priorities;
}

Solution solve_with_frontier_for(Player player, const FinitePart& part, Budget& budget) {
  Statistics unused;
  return solve_parity(part.arena, priorities_with_frontier_for(player, part), budget, unused);
}

Vertices FiniteProof::support() const {
  Vertices reached = reachable_under_strategy(part.arena, solution, starts);
  VertexSet is_pending(part.arena.size(), false);
  for (const Vertex vertex : reached) is_pending[vertex] = true;
  Vertices sorted;
  sorted.reserve(reached.size());
  for (const auto vertices : {std::span<const Vertex>(solution.order), std::span<const Vertex>(reached)}) {
    for (const Vertex vertex : vertices) {
      if (is_pending[vertex]) sorted.push_back(vertex);
      is_pending[vertex] = false;
    }
  }
  return sorted;
}

// The part is solved each time it has grown by a constant factor, so the last solving dominates. If all
// vertices have finitely many successors, one explorer simply goes on. If successors have to be sampled, the
// search starts again with ever more room: an explorer with little room takes small samples, and so sees
// deeper.
FiniteProof decide_by_exploring(Space& space, std::size_t max_vertices, Budget& budget, Statistics& stats) {
  constexpr std::size_t growth = 8;
  constexpr std::size_t first_size = 512;
  std::size_t next_size = first_size;
  for (std::size_t room = std::min(next_size, max_vertices);;) {
    FiniteProof proof = {Explorer(space, room, budget), {}, {}, 0, {}};
    for (bool goes_on = true; goes_on; next_size *= growth) {
      proof.part = {};
      proof.solution = {};
      goes_on = explore_to_about(next_size, proof.explorer);
      stats.add("iterations");
      stats.set("vertices", proof.explorer.size());
      log_detail(budget, "solving the {} nearest the initial ones{}",
                 count_of(proof.explorer.size(), "vertex", "vertices"),
                 proof.explorer.has_sampled() ? ", with moves sampled" : "");
      proof.part = goes_on ? proof.explorer.part() : proof.explorer.take_part();
      if (decide(proof, budget)) return proof;
    }
    if (room == max_vertices) {
      throw GaveUp(
          fmt::format("the {} nearest the initial ones do not decide the game, and the limit on vertices, "
                      "which counts long ones and their moves too, allows no more",
                      count_of(proof.explorer.size(), "vertex", "vertices")));
    }
    room = proof.explorer.has_sampled() ? std::min(room * growth, max_vertices) : max_vertices;
  }
}

Validation validate(Space& space, Player winner, const Claim& claim, std::size_t max_vertices,
                    Budget& budget) {
  Explorer explorer(space, max_vertices, budget);
  explorer.explore();
  const FinitePart part = explorer.take_part();
  const Solution optimistic = solve_with_frontier_for(0, part, budget);
  const Solution pessimistic = solve_with_frontier_for(1, part, budget);
  Validation result;
  result.vertices = explorer.size();
  result.exact = part.has_all_initial && !part.is_cut;
  result.sampled = explorer.has_sampled();
  const auto compare = [&](Vertex vertex, Player claimed) {
    if (!result.agrees || (claimed == 0 ? optimistic : pessimistic).winner(vertex) == claimed) return;
    result.agrees = false;
    result.disagreement =
        fmt::format("the answer gives the vertex '{}' to player {}, but player {} wins from it",
                    space.name(explorer.key(vertex)), claimed, opponent(claimed));
  };
  for (Vertex vertex = 1; vertex <= explorer.size(); ++vertex) {
    budget.poll(1 + explorer.key(vertex).size());
    if (const auto claimed = claim(explorer.key(vertex))) compare(vertex, *claimed);
  }
  if (winner == 0 || wins_all_initial(part, pessimistic)) {
    for (const Vertex vertex : part.initial) compare(vertex, winner);
  }
  return result;
}

}  // namespace haven::graph
