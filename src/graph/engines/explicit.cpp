// The engine `explicit` for graphs. Safety and reachability take one attractor, and parity its own
// algorithms. Any other objective becomes a parity game on the product of the arena with what the objective
// remembers.
#include <numeric>
#include <unordered_map>

#include "base/log.hpp"
#include "base/text.hpp"
#include "graph/engines/bounds.hpp"
#include "graph/engines/engines.hpp"
#include "graph/engines/parity.hpp"
#include "graph/engines/reach.hpp"
#include "graph/product.hpp"

namespace haven::graph {
namespace {

/// Turns a positional strategy on the product into one with memory on the arena. It keeps only the memory
/// states that plays under the winners' strategies meet.
MemoryStrategy project_strategy(Product& product, const Explorer& explorer, const FinitePart& part,
                                const Solution& solution, Budget& budget) {
  MemoryStrategy strategy;
  std::unordered_map<std::uint64_t, std::uint32_t> numbers;
  const auto memory_at = [&](Vertex node) {
    return numbers.try_emplace(Product::memory_of(explorer.key(node)), numbers.size() + 1).first->second;
  };
  const auto vertex_at = [&](Vertex node) { return Product::vertex_of(explorer.key(node)); };
  for (const Vertex node : part.initial) strategy.updates.insert(0, vertex_at(node), memory_at(node));
  for (const Vertex node : reachable_under_strategy(part.arena, solution, part.initial)) {
    if (product.traits(explorer.key(node)).is_final) continue;
    std::span<const Vertex> targets = part.arena.successors(node);
    if (part.arena.owner(node) == solution.winner(node)) {
      targets = {&solution.moves[node], 1};
      strategy.moves.insert(memory_at(node), vertex_at(node), vertex_at(targets[0]));
    }
    budget.poll(1 + targets.size());
    for (const Vertex target : targets) {
      strategy.updates.insert(memory_at(node), vertex_at(target), memory_at(target));
    }
  }
  return strategy;
}

Certificate solve_with_memory(const Game& game, Budget& budget, Statistics& stats) {
  std::vector<Vertex> all(game.arena.size());
  std::iota(all.begin(), all.end(), 0);
  Product product(game, std::move(all));
  Explorer explorer(product, max_size, budget);
  explorer.explore();
  const FinitePart part = explorer.part();
  if (part.is_cut) throw Stopped(Limit::memory);
  stats.set("product_vertices", explorer.size());
  log_step(budget, "the objective needs memory: the product of {} with it has {}, and {}",
           count_of(game.arena.size(), "vertex", "vertices"), explorer.size(),
           count_of(part.arena.edges().entries().size(), "edge"));
  const Solution solution = solve_parity(part.arena, part.priorities, budget, stats);
  Certificate certificate = {0, Solution(game.arena.size()),
                             project_strategy(product, explorer, part, solution, budget)};
  for (Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
    certificate.solution.won_by_1[vertex] = solution.won_by_1[part.initial[vertex]];
  }
  return certificate;
}

}  // namespace

Certificate solve_explicitly(const Game& game, Budget& budget, Statistics& stats) {
  stats.set("vertices", game.arena.size());
  stats.set("edges", game.arena.edges().entries().size());
  log_step(budget, "the arena has {} and {}", count_of(game.arena.size(), "vertex", "vertices"),
           count_of(game.arena.edges().entries().size(), "edge"));
  Certificate certificate;
  if (const auto* reach = std::get_if<Reach>(&objective_of(game))) {
    certificate.solution = solve_reach(game.arena, *reach, budget);
  } else if (const auto* parity = std::get_if<Parity>(&objective_of(game))) {
    certificate.solution = solve_parity(game.arena, parity->priorities, budget, stats);
  } else {
    certificate = solve_with_memory(game, budget, stats);
  }
  certificate.winner = winner_of(game, certificate.solution);
  return certificate;
}

Validation validate(const Game& game, const Certificate& certificate, std::size_t max_vertices,
                    Budget& budget) {
  Product product(game, game.initial);
  const auto claim = [&](Key key) {
    return product.is_fresh(key) ? std::optional(certificate.solution.winner(Product::vertex_of(key)))
                                 : std::nullopt;
  };
  return validate(product, certificate.winner, claim, max_vertices, budget);
}

}  // namespace haven::graph
