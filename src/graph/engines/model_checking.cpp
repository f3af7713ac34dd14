#include "graph/engines/model_checking.hpp"

#include "graph/engines/engines.hpp"
#include "graph/proof/checker.hpp"

namespace haven::graph {
namespace {

using Type = Formula::Node::Type;

/// With n vertices, the pair of node i and vertex v is the vertex i * n + v. A node that is a set becomes a
/// dead end of the player who loses there.
Game model_checking_game(const Game& game, const Formula& formula, Budget& budget) {
  const Arena& arena = game.arena;
  if (formula.nodes.size() * arena.size() > max_size) throw Stopped(Limit::memory);
  const auto at = [&](std::size_t node, Vertex vertex) {
    return static_cast<Vertex>((node * arena.size()) + vertex);
  };
  const auto allows = [&](const Formula::Node& node, std::size_t edge) -> bool {
    const std::uint32_t action = game.actions.of_edge.empty() ? Actions::none : game.actions.of_edge[edge];
    return action == Actions::none ? node.members.back() : node.members[action];
  };
  Rows successors;
  VertexSet of_player1;
  Parity parity;
  for (const Formula::Node& node : formula.nodes) {
    for (Vertex vertex = 0; vertex < arena.size(); ++vertex) {
      budget.poll(1 + node.children.size());
      if (node.type == Type::modality) {
        for (std::size_t edge = arena.edges().start(vertex); edge < arena.edges().start(vertex + 1); ++edge) {
          if (allows(node, edge)) successors.add(at(node.children[0], arena.edges().entries()[edge]));
        }
      } else {
        for (const std::size_t child : node.children) successors.add(at(child, vertex));
      }
      successors.end_row();
      of_player1.push_back((node.chooser == 1) != (node.type == Type::set && node.members[vertex]));
      parity.priorities.push_back(node.priority);
    }
  }
  Game product;
  product.arena = Arena(std::move(of_player1), std::move(successors));
  product.names = VertexNames(product.arena.size());
  product.objective = std::move(parity);
  return product;
}

}  // namespace

VertexSet evaluate(const Game& game, const Formula& formula, Budget& budget) {
  const Game product = model_checking_game(game, formula, budget);
  Statistics unused;
  const Certificate certificate = solve_explicitly(product, budget, unused);
  if (const auto flaw = find_flaw(product, certificate, budget)) {
    throw std::logic_error("the check failed: " + *flaw);
  }
  VertexSet holds(game.arena.size());
  const auto first = static_cast<Vertex>(formula.root * game.arena.size());
  for (Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
    holds[vertex] = certificate.solution.winner(first + vertex) == 0;
  }
  return holds;
}

}  // namespace haven::graph
