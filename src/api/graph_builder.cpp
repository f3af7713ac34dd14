#include "haven/graph_builder.hpp"

#include <fmt/core.h>

#include "api/loaded_game.hpp"
#include "base/text.hpp"

namespace haven {

class GraphBuilder::Draft {
 public:
  [[nodiscard]] std::size_t size() const { return builder.names().size(); }

  [[nodiscard]] graph::Vertex checked(Vertex vertex) const {
    if (vertex >= size()) {
      throw InputError(fmt::format("there is no vertex {}; the graph has {}", vertex, size()));
    }
    return static_cast<graph::Vertex>(vertex);
  }

  [[nodiscard]] graph::VertexSet set(const Vertices& members) const {
    graph::VertexSet result(size(), false);
    for (const Vertex vertex : members) result[checked(vertex)] = true;
    return result;
  }

  [[nodiscard]] Game finish(std::optional<graph::Objective> objective,
                            std::vector<std::uint32_t> priorities = {}) const {
    graph::Game finished = game;
    builder.build_into(finished);
    finished.objective = std::move(objective);
    finished.written_priorities = std::move(priorities);
    Budget budget;
    return api::GameAccess::wrap({std::move(finished), {}}, budget);
  }

  [[nodiscard]] Game parity(const std::vector<std::uint32_t>& written, bool is_min) const {
    if (written.size() != size() ||
        std::ranges::any_of(written, [](auto p) { return p > graph::Priorities::max; })) {
      throw InputError(
          fmt::format("each of the {} vertices needs a priority up to {}", size(), graph::Priorities::max));
    }
    std::vector<std::uint32_t> priorities = written;
    if (is_min) graph::reverse_priorities(priorities);
    return finish(graph::max_parity(priorities), written);
  }

  graph::Builder builder;
  /// Holds the initial vertices and the labels.
  graph::Game game;
};

GraphBuilder::GraphBuilder() : draft_(std::make_unique<Draft>()) {}
GraphBuilder::GraphBuilder(const GraphBuilder& other) : draft_(std::make_unique<Draft>(*other.draft_)) {}
GraphBuilder& GraphBuilder::operator=(const GraphBuilder& other) { return *this = GraphBuilder(other); }
GraphBuilder::GraphBuilder(GraphBuilder&& other) noexcept = default;
GraphBuilder& GraphBuilder::operator=(GraphBuilder&& other) noexcept = default;
GraphBuilder::~GraphBuilder() = default;

GraphBuilder::Vertex GraphBuilder::add_vertex(int owner, const std::string& name) {
  if (owner != 0 && owner != 1) throw InputError(fmt::format("an owner is 0 or 1, not {}", owner));
  const std::string chosen = name.empty() ? std::to_string(draft_->size()) : name;
  if (const auto vertex = draft_->builder.add_vertex(owner, chosen)) return *vertex;
  throw InputError(fmt::format("there is already a vertex {}", quote(chosen)));
}

void GraphBuilder::add_edge(Vertex source, Vertex target, const std::string& action) {
  draft_->builder.add_edge(draft_->checked(source), draft_->checked(target), action);
}

void GraphBuilder::add_label(Vertex vertex, const std::string& label) {
  const graph::Vertex member = draft_->checked(vertex);
  draft_->game.labels.entries.push_back({draft_->game.labels.names.insert(label).number, member});
}

void GraphBuilder::add_initial(Vertex vertex) { draft_->game.initial.push_back(draft_->checked(vertex)); }

Game GraphBuilder::graph() const { return draft_->finish(std::nullopt); }

Game GraphBuilder::safety(const Vertices& safe) const {
  return draft_->finish(graph::safety(draft_->set(safe)));
}

Game GraphBuilder::reachability(const Vertices& targets) const {
  return draft_->finish(graph::Reach{0, draft_->set(targets)});
}

Game GraphBuilder::buchi(const Vertices& recurring) const {
  return draft_->finish(graph::buchi(draft_->set(recurring)));
}

Game GraphBuilder::cobuchi(const Vertices& persisting) const {
  return draft_->finish(graph::cobuchi(draft_->set(persisting)));
}

Game GraphBuilder::reach_each(const std::vector<Vertices>& sets) const {
  std::vector<graph::VertexSet> members;
  members.reserve(sets.size());
  for (const Vertices& set : sets) members.push_back(draft_->set(set));
  return draft_->finish(graph::reach_each(members, draft_->size()));
}

Game GraphBuilder::max_parity(const std::vector<std::uint32_t>& priorities) const {
  return draft_->parity(priorities, false);
}

Game GraphBuilder::min_parity(const std::vector<std::uint32_t>& priorities) const {
  return draft_->parity(priorities, true);
}

Game GraphBuilder::muller(const std::vector<Vertices>& accepted) const {
  std::vector<std::vector<std::uint32_t>> combinations;
  for (const Vertices& set : accepted) {
    auto& combination = combinations.emplace_back();
    for (const Vertex vertex : set) combination.push_back(draft_->checked(vertex));
  }
  return draft_->finish(graph::muller_over_vertices(combinations, draft_->size()));
}

}  // namespace haven
