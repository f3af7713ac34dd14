// A game on a finite graph, with the names by which its user knows it.
#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "base/names.hpp"
#include "graph/objective.hpp"

namespace haven::graph {

/// The natural number that `text` spells, if it has no sign and no leading zero.
std::optional<std::uint64_t> to_id(std::string_view text);

/// Names of vertices: texts, or ascending numbers. The numbers 0, 1, 2, ... take no memory.
class VertexNames {
 public:
  explicit VertexNames(std::size_t count = 0) : count_(count) {}
  /// Texts that are ascending numbers are kept as such.
  explicit VertexNames(Names texts);
  explicit VertexNames(BigVector<std::uint64_t> ids) : count_(ids.size()), ids_(std::move(ids)) {}

  [[nodiscard]] bool are_numbers() const { return texts_.size() == 0; }
  [[nodiscard]] std::string operator[](Vertex vertex) const;
  [[nodiscard]] std::optional<Vertex> find(std::string_view name) const;

  /// In PGSolver's formats. Vertices with texts for names count from 0, in the order of their declaration.
  [[nodiscard]] std::uint64_t id(Vertex vertex) const { return ids_.empty() ? vertex : ids_[vertex]; }
  [[nodiscard]] std::optional<Vertex> find_id(std::uint64_t id) const;

 private:
  std::size_t count_;
  Names texts_;

  BigVector<std::uint64_t> ids_;
};

/// Named sets of vertices.
struct Labels {
  struct Entry {
    std::uint32_t label;
    Vertex vertex;
  };
  Names names;
  std::vector<Entry> entries;
};

/// Names of edges.
struct Actions {
  static constexpr std::uint32_t none = no_vertex;
  Names names;
  /// In the order of `Rows::entries`; empty if no edge has a name.
  std::vector<std::uint32_t> of_edge;
};

struct Game {
  static constexpr std::string_view kind = "graph";

  Arena arena;
  std::vector<Vertex> initial;
  /// Without one, formulas can be evaluated on the graph, but it cannot be solved.
  std::optional<Objective> objective;
  VertexNames names;
  Labels labels;
  Actions actions;
  /// The priorities as the user wrote them, where the objective has others.
  std::vector<std::uint32_t> written_priorities;
  /// The dead ends of player 0 that stand for `safe` lines beside another objective, in ascending order.
  std::vector<Vertex> unsafe;
};

inline bool is_unsafe(const Game& game, Vertex vertex) {
  return std::ranges::binary_search(game.unsafe, vertex);
}

/// Throws InputError if the game has none.
const Objective& objective_of(const Game& game);

inline bool has_initial_vertex(const Game& game, Budget& /*budget*/) { return !game.initial.empty(); }

/// Collects vertices and edges in any order.
class Builder {
 public:
  /// Nothing if the name is taken.
  std::optional<Vertex> add_vertex(Player owner, std::string_view name);
  void add_edge(Vertex source, Vertex target, std::string_view action = {});
  /// Turns these vertices, which ascend, into dead ends of player 0.
  void make_lost(const std::vector<Vertex>& vertices);
  [[nodiscard]] const Names& names() const { return names_; }

  /// Fills in the arena, the names and the actions.
  void build_into(Game& game) const;

 private:
  struct Edge {
    Vertex source;
    Vertex target;
    std::uint32_t action;
  };

  Names names_;
  VertexSet of_player1_;
  Names actions_;
  std::vector<Edge> edges_;
};

}  // namespace haven::graph
