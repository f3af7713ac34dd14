#include "graph/engines/attractor.hpp"

#include <utility>

namespace haven::graph {

Attractor::Attractor(const Arena& arena, Budget& budget)
    : arena_(arena),
      budget_(budget),
      predecessors_(arena.edges().transposed(budget)),
      marks_(arena.size(), untouched) {
  for (Vertex vertex = 0; vertex < arena.size() + landmark_gap; vertex += landmark_gap) {
    landmarks_.push_back(predecessors_.start(std::min(vertex, arena.size())));
  }
}

void Attractor::start(Player player) {
  if (std::exchange(touched_all_, false)) {
    std::ranges::fill(marks_, untouched);
  } else {
    for (const Vertex vertex : touched_) marks_[vertex] = untouched;
    for (const Vertex vertex : members_) marks_[vertex] = untouched;
  }
  touched_.clear();
  members_.clear();
  members_.reserve(arena_.size());
  player_ = player;
  visited_ = 0;
  current_layer_ = 0;
}

Vertices Attractor::take_members() {
  touched_all_ = touched_all_ || !members_.empty();
  return std::exchange(members_, {});
}

void Attractor::count_all_edges() {
  touched_all_ = true;
  for (Vertex vertex = 0; vertex < arena_.size(); ++vertex) {
    if (contains(vertex)) continue;
    // Arithmetic in place of a branch, as owners follow no pattern.
    const auto edges = static_cast<std::uint32_t>(arena_.successors(vertex).size());
    marks_[vertex] = 1 + (static_cast<std::uint32_t>(arena_.owner(vertex) ^ player_) * (edges - 1));
  }
}

}  // namespace haven::graph
