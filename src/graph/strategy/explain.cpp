#include "graph/strategy/explain.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace haven::graph {
namespace {

constexpr std::size_t most_shown = 20;

std::string describe_region(const Game& game, const Solution& solution, Player player) {
  std::vector<std::string> names;
  for (Vertex vertex = 0; vertex < game.arena.size() && names.size() < most_shown; ++vertex) {
    if (solution.winner(vertex) == player) names.push_back(printable(game.names[vertex]));
  }
  const std::size_t size = solution.region_size(player);
  if (size > names.size()) names.emplace_back("...");
  return fmt::format("The region of player {} has {}{}{}\n", player, count_of(size, "vertex", "vertices"),
                     size > 0 ? ": " : ".", join(names));
}

/// Player 1 follows his strategy, and player 0 takes her first edge.
std::string describe_play(const Game& game, const Certificate& certificate) {
  const Solution& solution = certificate.solution;
  const auto* reach = std::get_if<Reach>(&objective_of(game));
  Vertex vertex =
      *std::ranges::find_if(game.initial, [&](Vertex start) { return solution.winner(start) == 1; });
  std::uint32_t memory = 0;
  PairNumbering seen;
  std::vector<std::string> steps;
  while (seen.size() < most_shown) {
    memory = certificate.with_memory.updates.find(memory, vertex).value_or(0);
    steps.push_back(printable(game.names[vertex]));
    if (const auto [step, is_new] = seen.insert(memory, vertex); !is_new) {
      return fmt::format("{}, and so on with the last {}", join(steps, " -> "),
                         count_of(seen.size() - step, "move"));
    }
    if ((reach != nullptr && reach->targets[vertex]) || is_unsafe(game, vertex))
      return join(steps, " -> ") + ", which is unsafe";
    const auto successors = game.arena.successors(vertex);
    if (successors.empty()) return join(steps, " -> ") + ", where player 0 cannot move";
    const Vertex player1_move =
        certificate.with_memory.moves.find(memory, vertex).value_or(solution.moves[vertex]);
    vertex = game.arena.owner(vertex) == 1 ? player1_move : successors[0];
  }
  return join(steps, " -> ") + " -> ...";
}

}  // namespace

std::string explain(const Game& game, const Certificate& certificate, Budget& /*budget*/) {
  std::string text =
      describe_region(game, certificate.solution, 0) + describe_region(game, certificate.solution, 1);
  if (game.initial.empty()) text += "There is no initial vertex from which she could lose.\n";
  if (certificate.winner == 1) {
    text += fmt::format("A play that player 0 loses: {}\n", describe_play(game, certificate));
  }
  return text;
}

}  // namespace haven::graph
