#include "graph/engines/parity.hpp"

#include <array>
#include <bit>
#include <optional>

#include "base/log.hpp"
#include "graph/engines/tangle_learning.hpp"
#include "graph/engines/zielonka.hpp"

namespace haven::graph {
namespace {

/// The winner at a dead end, or at a self-loop that its owner wants or cannot avoid.
std::optional<Player> trivial_winner(const Arena& arena, const Priorities& priorities, Vertex vertex) {
  const auto successors = arena.successors(vertex);
  if (successors.empty()) return opponent(arena.owner(vertex));
  const auto loops = static_cast<std::size_t>(std::ranges::count(successors, vertex));
  if (loops == 0) return std::nullopt;
  const Player favoured = favoured_by(priorities[vertex]);
  return favoured == arena.owner(vertex) || loops == successors.size() ? std::optional(favoured)
                                                                       : std::nullopt;
}

/// Solves the vertices with a trivial winner and their attractors, and returns all of those.
VertexSet solve_trivial_vertices(const Arena& arena, const Priorities& priorities, Attractor& attractor,
                                 Solution& solution) {
  std::array<std::vector<Vertex>, 2> targets;
  for (Vertex vertex = 0; vertex < arena.size(); ++vertex) {
    if (const auto winner = trivial_winner(arena, priorities, vertex)) {
      targets.at(static_cast<std::size_t>(*winner)).push_back(vertex);
      solution.moves[vertex] = vertex;
    }
  }
  VertexSet solved(arena.size(), false);
  for (const Player player : {0, 1}) {
    attractor.start(player);
    for (const Vertex vertex : targets.at(static_cast<std::size_t>(player))) attractor.add(vertex);
    attractor.grow(Everywhere(), solution.moves);
    Vertices members = attractor.take_members();
    for (const Vertex vertex : members) {
      solved[vertex] = true;
      solution.won_by_1[vertex] = player == 1;
    }
    if (members.size() > solution.order.size()) members.swap(solution.order);  // Copy the shorter one.
    solution.order.insert(solution.order.end(), members.begin(), members.end());
  }
  return solved;
}

/// If all unsolved priorities favour one player, she wins by any moves that stay in her region.
bool solve_one_sided(const Arena& arena, const Priorities& priorities, const VertexSet& solved,
                     Solution& solution) {
  constexpr unsigned only_odd = 0b10;
  constexpr unsigned even_and_odd = 0b11;
  unsigned favoured = 0;  // A bit for each parity that occurs.
  for (Vertex vertex = 0; vertex < arena.size(); ++vertex) {
    favoured |= (solved[vertex] ? 0U : 1U) << (priorities[vertex] % 2);
  }
  if (favoured == even_and_odd) return false;
  for (Vertex vertex = 0; favoured == only_odd && vertex < arena.size(); ++vertex) {
    if (!solved[vertex]) solution.won_by_1[vertex] = true;
  }
  for (Vertex vertex = 0; vertex < arena.size(); ++vertex) {
    if (!solved[vertex]) stay_in_region(arena, vertex, solution, Everywhere());
  }
  return true;
}

Vertices unsolved_by_priority(const Priorities& priorities, const VertexSet& solved) {
  BigVector<std::uint64_t> keys;
  for (Vertex vertex = 0; vertex < solved.size(); ++vertex) {
    if (!solved[vertex]) keys.push_back((std::uint64_t{~priorities[vertex]} << 32U) | vertex);
  }
  std::ranges::sort(keys);
  Vertices vertices(keys.size());
  std::ranges::transform(keys, vertices.begin(), [](std::uint64_t key) { return static_cast<Vertex>(key); });
  return vertices;
}

/// Steps until the algorithm is done, or has used about `quota` work.
template <class Algorithm>
bool take_turn(Algorithm& algorithm, const Attractor& attractor, std::size_t quota) {
  for (const std::size_t end = attractor.work() + quota; attractor.work() < end;) {
    if (algorithm.step()) return true;
  }
  return false;
}

}  // namespace

// Each algorithm has families on which it takes exponential time and the other does not, so they take
// turns. Turns are counted in steps, not seconds, which keeps a run repeatable.
Solution solve_parity(const Arena& arena, const Priorities& priorities, Budget& budget, Statistics& stats,
                      ParityMethod method) {
  Attractor attractor(arena, budget);
  Solution solution(arena.size());
  const VertexSet solved = solve_trivial_vertices(arena, priorities, attractor, solution);
  if (solve_one_sided(arena, priorities, solved, solution)) return solution;

  const Vertices unsolved = unsolved_by_priority(priorities, solved);
  const ParitySubgame game = {arena, priorities, unsolved, attractor, budget};
  log_detail(budget, "{} of {} vertices are left after dead ends, self-loops and their attractors",
             unsolved.size(), arena.size());
  // A turn is as long as this many attractors over the whole game.
  constexpr std::size_t attractors_per_turn = 8;
  const std::size_t quota = attractors_per_turn * (unsolved.size() + arena.edges().entries().size());
  Zielonka zielonka(game, solution);
  std::optional<TangleLearning> learning;
  for (std::size_t turn = 1;; ++turn) {
    const bool is_done = method != ParityMethod::tangle_learning && take_turn(zielonka, attractor, quota);
    stats.set("zielonka_calls", zielonka.calls());
    if (is_done) return zielonka.take_solution();
    if (method == ParityMethod::zielonka) continue;
    TangleLearning& learner = learning ? *learning : learning.emplace(game, solution);
    const bool is_learned = take_turn(learner, attractor, quota);
    stats.set("tangles", learner.tangles());
    if (is_learned) return learner.take_solution();
    if (std::has_single_bit(turn)) {
      log_detail(budget, "after turn {}: {} calls of Zielonka's algorithm, and {} tangles learnt", turn,
                 zielonka.calls(), learner.tangles());
    }
  }
}

}  // namespace haven::graph
