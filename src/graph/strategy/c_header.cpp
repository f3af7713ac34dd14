#include "graph/strategy/c_header.hpp"

#include "base/c_text.hpp"

namespace haven::graph {
namespace {

constexpr std::string_view about =
    R"( * A vertex is one of the constants @_VERTEX_..., and a move is the next vertex. It is exact for all.
)";

constexpr std::string_view functions = R"(
/* Her move, or -1 if this is not her vertex, or she has lost or won already. */
static inline int32_t $_pick(int32_t vertex) {
  return vertex >= 0 && vertex < @_VERTEX_COUNT ? $_moves_[vertex] : -1;
}

/* Whether she can make this move and still win. Unless the objective is safety, that is not yet progress. */
static inline bool $_is_safe(int32_t vertex, int32_t successor) {
  if (vertex < 0 || vertex >= @_VERTEX_COUNT) return false;
  for (int32_t edge = $_first_edges_[vertex]; edge < $_first_edges_[vertex + 1]; ++edge) {
    if ($_safe_edges_[edge] == successor) return true;
  }
  return false;
}
)";

}  // namespace

std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix) {
  if (!is_positional(objective_of(game))) {
    throw InputError(
        "this objective needs memory, which the header's functions do not have; 'haven solve --certificate' "
        "writes the strategy");
  }
  const Solution& solution = certificate.solution;
  std::vector<std::string> names;
  std::vector<std::int64_t> moves;
  std::vector<std::int64_t> first_edges = {0};
  std::vector<std::int64_t> safe_edges;
  for (Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
    names.push_back(game.names[vertex]);
    const auto move = game.arena.owner(vertex) == 0 && certificate.gives(vertex, 0)
                          ? winning_move(game, solution, vertex)
                          : std::nullopt;
    moves.push_back(move ? std::int64_t{*move} : -1);
    for (const Vertex target : game.arena.successors(vertex)) {
      if (move && certificate.gives(target, 0)) safe_edges.push_back(target);
    }
    first_edges.push_back(static_cast<std::int64_t>(safe_edges.size()));
  }
  return c_header(about,
                  c_names("vertex", names) + c_table("moves", moves) + c_table("first_edges", first_edges) +
                      c_table("safe_edges", safe_edges) + std::string(functions),
                  prefix);
}

}  // namespace haven::graph
