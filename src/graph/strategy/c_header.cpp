#include "graph/strategy/c_header.hpp"

#include "base/c_text.hpp"
#include "graph/strategy/memory_states.hpp"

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

/* Whether she can make this move and still win. Beyond safety, that is progress only with 'export --progress'. */
static inline bool $_is_safe(int32_t vertex, int32_t successor) {
  if (vertex < 0 || vertex >= @_VERTEX_COUNT) return false;
  for (int32_t edge = $_first_edges_[vertex]; edge < $_first_edges_[vertex + 1]; ++edge) {
    if ($_safe_edges_[edge] == successor) return true;
  }
  return false;
}

/* The successor if it is safe, and else that of $_pick. */
static inline int32_t $_correct(int32_t vertex, int32_t successor) {
  return $_is_safe(vertex, successor) ? successor : $_pick(vertex);
}
)";

constexpr std::string_view about_memory =
    R"( * A vertex is one of the constants @_VERTEX_..., and a move is the next vertex. The strategy has a memory, which
 * starts as 0. At each vertex of the play, the first included, pass it through $_remember before all else.
)";

constexpr std::string_view memory_functions = R"(
/* The memory once the play has come to this vertex. It is -1 after a move that is not legal, or not safe. */
static inline int32_t $_remember(int32_t memory, int32_t vertex) {
  if (memory < 0 || memory >= @_MEMORIES_) return -1;
  for (int32_t edge = $_first_edges_[memory]; edge < $_first_edges_[memory + 1]; ++edge) {
    if ($_vertices_[$_edges_[edge]] == vertex) return $_edges_[edge];
  }
  return -1;
}

/* Her move, or -1 if this is not her vertex, or the memory is not that of this vertex. */
static inline int32_t $_pick(int32_t memory, int32_t vertex) {
  return memory > 0 && memory < @_MEMORIES_ && $_vertices_[memory] == vertex ? $_moves_[memory] : -1;
}

/* Whether she can make this move and is known to win after it. The proof covers only the move of $_pick. */
static inline bool $_is_safe(int32_t memory, int32_t vertex, int32_t successor) {
  return successor >= 0 && successor == $_pick(memory, vertex);
}

/* The successor if it is safe, and else that of $_pick. */
static inline int32_t $_correct(int32_t memory, int32_t vertex, int32_t successor) {
  return $_is_safe(memory, vertex, successor) ? successor : $_pick(memory, vertex);
}
)";

std::string vertex_constants(const Game& game) {
  std::vector<std::string> names(game.arena.size());
  for (Vertex vertex = 0; vertex < names.size(); ++vertex) names[vertex] = game.names[vertex];
  return c_names("vertex", names);
}

std::string with_memory_to_c(const Game& game, const Certificate& certificate, std::string_view prefix) {
  std::vector<std::int64_t> vertices;
  std::vector<std::int64_t> moves;
  std::vector<std::int64_t> first_edges = {0};
  std::vector<std::int64_t> edges;
  for (const MemoryState& state : memory_states(game, certificate)) {
    vertices.push_back(vertices.empty() ? -1 : std::int64_t{state.vertex});
    moves.push_back(state.move ? std::int64_t{*state.move} : -1);
    edges.insert(edges.end(), state.successors.begin(), state.successors.end());
    first_edges.push_back(std::ssize(edges));
  }
  return c_header(about_memory,
                  vertex_constants(game) + "enum { @_MEMORIES_ = " + std::to_string(moves.size()) + " };\n" +
                      c_table("vertices", vertices) + c_table("moves", moves) +
                      c_table("first_edges", first_edges) + c_table("edges", edges) +
                      std::string(memory_functions),
                  prefix);
}

}  // namespace

std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix,
                 bool demands_progress) {
  if (!is_positional(objective_of(game))) return with_memory_to_c(game, certificate, prefix);
  const auto* reach = std::get_if<Reach>(&objective_of(game));
  const bool allows_others = !demands_progress || (reach != nullptr && reach->player == 1);
  const Solution& solution = certificate.solution;
  std::vector<std::int64_t> moves;
  std::vector<std::int64_t> first_edges = {0};
  std::vector<std::int64_t> safe_edges;
  for (Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
    const auto move = game.arena.owner(vertex) == 0 && certificate.gives(vertex, 0)
                          ? winning_move(game, solution, vertex)
                          : std::nullopt;
    moves.push_back(move ? std::int64_t{*move} : -1);
    for (const Vertex target : game.arena.successors(vertex)) {
      if (move && certificate.gives(target, 0) && (allows_others || target == move))
        safe_edges.push_back(target);
    }
    first_edges.push_back(static_cast<std::int64_t>(safe_edges.size()));
  }
  return c_header(about,
                  vertex_constants(game) + c_table("moves", moves) + c_table("first_edges", first_edges) +
                      c_table("safe_edges", safe_edges) + std::string(functions),
                  prefix);
}

}  // namespace haven::graph
