// The engine `explicit`, and validation: the states near the initial ones, as a graph.
#include <fmt/core.h>

#include "graph/engines/bounds.hpp"
#include "model/codec.hpp"
#include "model/engines/engines.hpp"
#include "model/priorities.hpp"
#include "model/state_space.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

std::size_t default_vertices(const Game& game) {
  if (is_finite(game)) return graph::max_size;
  return fits_machine_integers(game) ? 2'000'000 : 50'000;
}

graph::FiniteProof decide(const Game& game, graph::Space& space, Budget& budget, Statistics& stats) {
  try {
    return decide_by_exploring(space, budget.vertices().value_or(default_vertices(game)), budget, stats);
  } catch (const GaveUp&) {
    require_bounded_priorities(game);
    throw;
  }
}

}  // namespace

Certificate solve_explicitly(const Game& game, Budget& budget, Statistics& stats) {
  const auto space = make_space(game, budget);
  const graph::FiniteProof proof = decide(game, *space, budget, stats);
  const graph::Vertices visited = reachable_under_strategy(proof.part.arena, proof.solution, proof.starts);
  graph::Vertices index_of(proof.part.arena.size(), graph::no_vertex);
  StateList list;
  constexpr std::size_t ahead = 16;  // The key is fetched first, and then its place in the list's index.
  for (std::size_t at = 0; at < visited.size(); ++at) {
    budget.poll();
    if (at + (2 * ahead) < visited.size()) {
      prefetch(proof.explorer.key(visited[at + (2 * ahead)]).data());
      list.states.prefetch(proof.explorer.key(visited[at + ahead]));
    }
    index_of[visited[at]] = list.states.insert(proof.explorer.key(visited[at])).number;
  }
  for (const graph::Vertex vertex : visited) {
    const bool moves = proof.part.arena.owner(vertex) == proof.winner;
    list.moves.push_back(moves ? index_of[proof.solution.moves[vertex]] : graph::no_vertex);
  }
  return {proof.winner, std::move(list)};
}

Validation validate(const Game& game, const Certificate& certificate, std::size_t max_vertices,
                    Budget& budget) {
  const auto codec = make_codec(game);
  const auto* list = std::get_if<StateList>(&certificate.proof);
  const Term set = list == nullptr ? claimed_set(certificate.proof) : Term();
  const auto speaks_of = [&](graph::Key key) {
    if (list != nullptr) return list->states.find(key).has_value();
    budget.poll(256);
    return holds(set, codec->decode(key));
  };
  const auto claim = [&](graph::Key key) {
    return speaks_of(key) ? std::optional(certificate.winner) : std::nullopt;
  };
  return graph::validate(*make_space(game, budget), certificate.winner, claim, max_vertices, budget);
}

}  // namespace haven::model
