#include "portfolio/graph_details.hpp"

#include "graph/engines/reach.hpp"
#include "graph/formats/pgsolver.hpp"

namespace haven::portfolio {
namespace {

using graph::Vertex;

std::vector<std::string> names_of(const graph::Game& game, std::span<const Vertex> vertices) {
  std::vector<std::string> names;
  names.reserve(vertices.size());
  for (const Vertex vertex : vertices) names.push_back(game.names[vertex]);
  return names;
}

/// In a safety game, player 0 wins by exactly those moves that keep her in her region.
std::vector<Vertex> permitted_moves(const graph::Game& game, const graph::Solution& solution, Vertex vertex) {
  std::vector<Vertex> moves;
  for (const Vertex target : game.arena.successors(vertex)) {
    if (solution.winner(target) == 0) moves.push_back(target);
  }
  std::ranges::sort(moves);
  moves.erase(std::ranges::unique(moves).begin(), moves.end());
  return moves;
}

std::array<Strategy, 2> strategies(const graph::Game& game, const graph::Certificate& certificate,
                                   Budget& budget) {
  const graph::Solution& solution = certificate.solution;
  const auto* reach = std::get_if<graph::Reach>(&objective_of(game));
  std::array<Strategy, 2> result;
  const auto of = [&](graph::Player player) -> Strategy& {
    return result.at(static_cast<std::size_t>(player));
  };
  for (Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
    budget.poll();
    const graph::Player winner = solution.winner(vertex);
    of(winner).region.push_back(game.names[vertex]);
    const auto move = winning_move(game, solution, vertex);
    if (!move) continue;
    const bool is_permissive = reach != nullptr && reach->player == 1 && winner == 0;
    const std::vector<Vertex> moves =
        is_permissive ? permitted_moves(game, solution, vertex) : std::vector{*move};
    of(winner).moves.push_back({game.names[vertex], 0, names_of(game, moves)});
  }
  certificate.with_memory.moves.for_each([&](std::uint32_t memory, Vertex vertex, Vertex move) {
    budget.poll();
    of(game.arena.owner(vertex)).moves.push_back({game.names[vertex], memory, {game.names[move]}});
  });
  return result;
}

}  // namespace

void require_fitting_details(const AnyGame* game, const Options& options) {
  if (options.controller && std::get_if<circuit::Game>(game) == nullptr) {
    throw InputError(
        "a controller is a circuit, and is written for games in AIGER only; see `haven convert --to aag` and "
        "`haven export`");
  }
  const auto* graph = std::get_if<graph::Game>(game);
  if (graph == nullptr) {
    if (!options.strategy && !options.layers && !options.solution) return;
    throw InputError(
        "--strategy, --layers and --solution are for graphs only; for this game use 'haven play', 'haven "
        "export' or --certificate");
  }
  const graph::Objective& objective = objective_of(*graph);
  if (options.layers && !std::holds_alternative<graph::Reach>(objective)) {
    throw InputError("only safety and reachability games have layers");
  }
  if (options.solution && !is_positional(objective)) {
    throw InputError("this objective needs memory, which a PGSolver solution cannot hold; a certificate can");
  }
}

void add_graph_details(const graph::Game& game, const graph::Certificate& certificate, const Options& options,
                       Budget& budget, Result& result) {
  const std::size_t won_by_0 = certificate.solution.region_size(0);
  result.won = {won_by_0, game.arena.size() - won_by_0};
  if (options.strategy) result.strategy = strategies(game, certificate, budget);
  if (options.solution) result.solution = write_pgsolver_solution(game, certificate.solution);
  if (!options.layers) return;
  auto& layers = result.layers.emplace();
  for (const auto& layer : attractor_layers(game.arena, std::get<graph::Reach>(objective_of(game)), budget)) {
    layers.push_back(names_of(game, layer));
  }
}

}  // namespace haven::portfolio
