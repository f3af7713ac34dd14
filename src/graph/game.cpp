#include "graph/game.hpp"

#include <algorithm>
#include <charconv>

namespace haven::graph {

std::optional<std::uint64_t> to_id(std::string_view text) {
  std::int64_t id = -1;
  std::from_chars(text.data(), text.data() + text.size(), id);
  return id >= 0 && std::to_string(id) == text ? std::optional(static_cast<std::uint64_t>(id)) : std::nullopt;
}

std::string VertexNames::operator[](Vertex vertex) const {
  return are_numbers() ? std::to_string(id(vertex)) : std::string(texts_[vertex]);
}

std::optional<Vertex> VertexNames::find(std::string_view name) const {
  if (!are_numbers()) return texts_.find(name);
  const auto id = to_id(name);
  return id ? find_id(*id) : std::nullopt;
}

std::optional<Vertex> VertexNames::find_id(std::uint64_t id) const {
  if (ids_.empty()) return id < count_ ? std::optional(static_cast<Vertex>(id)) : std::nullopt;
  const auto found = std::ranges::lower_bound(ids_, id);
  if (found == ids_.end() || *found != id) return std::nullopt;
  return static_cast<Vertex>(found - ids_.begin());
}

VertexNames::VertexNames(Names texts) : count_(texts.size()) {
  while (ids_.size() < count_) {
    const auto id = to_id(texts[ids_.size()]);
    if (!id || (!ids_.empty() && *id < ids_.back())) break;
    ids_.push_back(*id);
  }
  if (ids_.size() == count_) return;
  ids_ = {};
  texts_ = std::move(texts);
}

const Objective& objective_of(const Game& game) {
  if (!game.objective) {
    throw InputError(
        "the graph has no objective; add one of: safe, reach, buchi, cobuchi, parity, muller, automaton");
  }
  return *game.objective;
}

std::optional<Vertex> Builder::add_vertex(Player owner, std::string_view name) {
  const auto [vertex, is_new] = names_.insert(name);
  if (!is_new) return std::nullopt;
  of_player1_.push_back(owner == 1);
  return vertex;
}

void Builder::add_edge(Vertex source, Vertex target, std::string_view action) {
  edges_.push_back({source, target, action.empty() ? Actions::none : actions_.insert(action).number});
}

void Builder::make_lost(const std::vector<Vertex>& vertices) {
  for (const Vertex vertex : vertices) of_player1_[vertex] = false;
  std::erase_if(edges_, [&](const Edge& edge) { return std::ranges::binary_search(vertices, edge.source); });
}

void Builder::build_into(Game& game) const {
  std::vector<Edge> edges = edges_;
  std::ranges::stable_sort(edges, {}, &Edge::source);
  Rows successors;
  game.actions = {actions_, {}};
  for (auto edge = edges.begin(); successors.size() < names_.size(); successors.end_row()) {
    for (; edge != edges.end() && edge->source == successors.size(); ++edge) {
      successors.add(edge->target);
      if (actions_.size() > 0) game.actions.of_edge.push_back(edge->action);
    }
  }
  game.arena = Arena(of_player1_, std::move(successors));
  game.names = VertexNames(names_);
}

}  // namespace haven::graph
