#include "graph/strategy/picture.hpp"

#include <fmt/core.h>

#include <set>

#include "base/dot.hpp"
#include "graph/engines/bounds.hpp"
#include "graph/engines/reach.hpp"
#include "graph/proof/checker.hpp"

namespace haven::graph {
namespace {

struct VertexStyle {
  std::string name;
  std::optional<int> winner = std::nullopt;
  /// The winner's move, if the winner owns the vertex.
  std::optional<Vertex> move = std::nullopt;
  bool is_final = false;
  std::string note = {};
};

/// A vertex without a name is left out.
std::string draw(const Arena& arena, const std::vector<Vertex>& initial,
                 const std::vector<VertexStyle>& styles) {
  std::string body = "  rankdir=LR;\n  node [style=filled];\n";
  for (Vertex vertex = 0; vertex < arena.size(); ++vertex) {
    const VertexStyle& style = styles[vertex];
    if (style.name.empty()) continue;
    const std::string note =
        style.note.empty() ? "" : fmt::format("<br/><font point-size=\"9\">{}</font>", style.note);
    body += fmt::format("  v{} [label=<{}{}>, shape={}, fillcolor=\"{}\", peripheries={}];\n", vertex,
                        escaped(style.name), note, arena.owner(vertex) == 0 ? "ellipse" : "box",
                        fill_for(style.winner), style.is_final ? 2 : 1);
    for (const Vertex target :
         std::set<Vertex>(arena.successors(vertex).begin(), arena.successors(vertex).end())) {
      if (style.is_final && target == vertex) continue;
      const std::string_view colour =
          style.move == target ? strong_colours.at(static_cast<std::size_t>(arena.owner(vertex))) : "gray55";
      body += fmt::format("  v{} -> v{} [color=\"{}\", penwidth={}];\n", vertex, target, colour,
                          style.move == target ? 2.5 : 1);
    }
  }
  for (const Vertex vertex : initial) {
    body += fmt::format("  start{0} [shape=point];\n  start{0} -> v{0};\n", vertex);
  }
  return digraph(body,
                 fmt::format("Round: player 0 moves. Square: player 1 moves. Double: the play ends.<br/>"
                             "Won by <font color=\"{}\">player 0</font> or <font color=\"{}\">player "
                             "1</font>, along the thick edges.",
                             strong_colours[0], strong_colours[1]));
}

/// Of the explored part, with its frontier won by `player`.
Solution checked_solution(Player player, const FinitePart& part, Budget& budget) {
  Game game;
  game.arena = part.arena;
  game.names = VertexNames(part.arena.size());
  game.objective = Parity{priorities_with_frontier_for(player, part)};
  Certificate certificate = {0, solve_with_frontier_for(player, part, budget), {}};
  if (const auto flaw = find_flaw(game, certificate, budget)) {
    throw GaveUp("the solution failed its check, which is a fault in haven: " + *flaw);
  }
  return std::move(certificate.solution);
}

}  // namespace

std::string draw_arena(const Game& game, const Certificate& certificate, Budget& budget) {
  require_small(game.arena.size(), "the arena");
  const Objective& objective = objective_of(game);
  const auto* reach = std::get_if<Reach>(&objective);
  const auto* parity = std::get_if<Parity>(&objective);
  std::vector<VertexStyle> styles;
  for (Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
    styles.push_back(
        {game.names[vertex].empty() ? " " : game.names[vertex], certificate.solution.winner(vertex),
         is_positional(objective) ? winning_move(game, certificate.solution, vertex) : std::nullopt,
         (reach != nullptr && reach->targets[vertex]) || is_unsafe(game, vertex)});
    if (parity == nullptr) continue;
    styles.back().note =
        fmt::format("priority {}", game.written_priorities.empty() ? parity->priorities[vertex]
                                                                   : game.written_priorities[vertex]);
  }
  const auto layers =
      reach != nullptr ? attractor_layers(game.arena, *reach, budget) : std::vector<std::vector<Vertex>>();
  for (std::size_t layer = 0; layer < layers.size(); ++layer) {
    for (const Vertex vertex : layers[layer]) styles[vertex].note = fmt::format("layer {}", layer);
  }
  return draw(game.arena, game.initial, styles);
}

std::string draw_arena(Space& space, std::size_t max_vertices, Budget& budget) {
  Explorer explorer(space, std::min(max_vertices, max_dot_nodes + 1), budget);
  explorer.explore();
  require_small(explorer.size(), "that part of the arena");
  const FinitePart part = explorer.part();
  // A player surely wins a vertex if she wins it even when the opponent wins at the frontier.
  const std::array sure = {checked_solution(1, part, budget), checked_solution(0, part, budget)};
  std::vector<VertexStyle> styles = {{part.is_cut ? "..." : "", std::nullopt, std::nullopt, true}};
  for (Vertex vertex = 1; vertex < part.arena.size(); ++vertex) {
    VertexStyle& style = styles.emplace_back(VertexStyle{space.name(explorer.key(vertex)) + " "});
    style.is_final = space.traits(explorer.key(vertex)).is_final;
    for (int player = 0; const Solution& solution : sure) {
      if (solution.winner(vertex) == player) style.winner = player;
      if (style.winner == player && part.arena.owner(vertex) == player) style.move = solution.moves[vertex];
      ++player;
    }
  }
  return draw(part.arena, part.initial, styles);
}

}  // namespace haven::graph
