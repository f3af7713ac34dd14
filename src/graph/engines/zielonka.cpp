#include "graph/engines/zielonka.hpp"
#include <cassert>

namespace haven::graph {

Zielonka::Zielonka(const ParitySubgame& game, Solution solution)
    : game_(game),
      solution_(std::move(solution)),
      vertices_(game.by_priority.begin(), game.by_priority.end()),
      places_(game.arena.size(), 0) {
  for (Vertex index = 0; index < vertices_.size(); ++index) places_[vertices_[index]] = index + 1;
}

bool Zielonka::step() {
  if (stack_.back().begin < vertices_.size()) {
    descend();
    return false;
  }
  while (true) {
    const auto won = stack_.back().won;
    stack_.pop_back();
    if (stack_.empty()) return true;
    if (!resume(won)) return false;
  }
}

void Zielonka::descend() {
  ++calls_;
  Call& call = stack_.back();
  Call inner = {.cursor = call.cursor};
  call.player = game_.start_at_top(inner.cursor, suffix(call.begin));
  call.top_end = call.begin + static_cast<Vertex>(game_.attractor.members().size());
  game_.attractor.grow(suffix(call.begin), solution_.moves);
  inner.begin = call.inner = move_to_front(call.begin);
  stack_.push_back(inner);
}

bool Zielonka::resume(const std::array<Vertex, 2>& inner_won) {
  Call& call = stack_.back();
  const Player other = opponent(call.player);
  const auto won = [&](Player player) -> Vertex& { return call.won.at(static_cast<std::size_t>(player)); };
  const Vertex lost = inner_won.at(static_cast<std::size_t>(other));
  Attractor& attractor = game_.attractor;
  // Every other vertex of A is attracted towards the top, so the opponent's attractor can enter A only
  // through a top vertex. Most often it does not, and then it need not be computed.
  const auto is_lost = [&](Vertex vertex) {
    return suffix(call.inner)(vertex) && solution_.winner(vertex) == other;
  };
  const auto is_attracted_by_other = [&](Vertex vertex) {
    const auto successors = game_.arena.successors(vertex);
    attractor.charge(successors.size());
    if (game_.arena.owner(vertex) == other) return std::ranges::any_of(successors, is_lost);
    return std::ranges::all_of(successors,
                               [&](Vertex target) { return is_lost(target) || !suffix(call.begin)(target); });
  };
  const auto top = std::span(vertices_).subspan(call.begin, call.top_end - call.begin);
  if (lost > 0 && std::ranges::any_of(top, is_attracted_by_other)) {
    attractor.start(other);
    attractor.charge(vertices_.size() - call.inner);
    for (const Vertex vertex : std::span(vertices_).subspan(call.inner)) {
      if (solution_.winner(vertex) == other) attractor.add(vertex);
    }
    attractor.grow(suffix(call.begin), solution_.moves);
    for (const Vertex vertex : attractor.members()) solution_.won_by_1[vertex] = other == 1;
    won(other) += static_cast<Vertex>(attractor.members().size());
    call.begin = move_to_front(call.begin);
    return false;
  }
  for (Vertex index = call.begin; index < call.inner; ++index) {
    solution_.won_by_1[vertices_[index]] = call.player == 1;
  }
  for (const Vertex vertex : top) stay_in_region(game_.arena, vertex, solution_, suffix(call.begin));
  won(other) += lost;
  won(call.player) += static_cast<Vertex>(vertices_.size()) - call.begin - lost;
  return true;
}

Vertex Zielonka::move_to_front(Vertex begin) {
  for (const Vertex vertex : game_.attractor.members()) {
    assert(suffix(begin)(vertex));
    const Vertex displaced = vertices_[begin];
    std::swap(vertices_[begin++], vertices_[places_[vertex] - 1]);
    std::swap(places_[vertex], places_[displaced]);
  }
  return begin;
}

}  // namespace haven::graph
