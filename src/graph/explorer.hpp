// Breadth-first exploration of a Space. Vertices get their numbers in the order in which they are first
// listed, however many threads do the listing.
#pragma once

#include "graph/key_table.hpp"

namespace haven::graph {

/// The explored part of a Space. Its vertex 0, the frontier, stands for all the rest.
struct FinitePart {
  static constexpr Vertex frontier = 0;

  Arena arena;
  /// The frontier's is 0, as if player 0 won there.
  Priorities priorities;
  std::vector<Vertex> initial;
  bool has_all_initial = false;
  /// Whether any edge leads to the frontier.
  bool is_cut = false;
};

/// The number of successors that an explorer with this much room takes where there are infinitely many.
std::size_t sample_size(std::size_t max_vertices);

class Explorer {
 public:
  /// Keeps references to `space` and `budget`. It will number at most `max_vertices`, and fewer where
  /// vertices are very long or have very many successors.
  Explorer(Space& space, std::size_t max_vertices, Budget& budget);

  /// Explores until it knows `vertices` vertices. False once the space or the room is exhausted.
  bool explore(std::size_t vertices = max_size);

  [[nodiscard]] FinitePart part() const;
  /// The same without a copy. Afterwards the explorer only tells its keys and its size.
  FinitePart take_part();
  [[nodiscard]] Key key(Vertex vertex) const { return keys_[vertex - 1]; }
  /// Without the frontier.
  [[nodiscard]] std::size_t size() const { return keys_.size(); }
  /// How many of them are not expanded yet.
  [[nodiscard]] std::size_t waiting() const { return size() + 1 - successors_.size(); }
  /// Whether it has listed only a sample somewhere, so that an explorer with more room would see more there.
  [[nodiscard]] bool has_sampled() const { return has_sampled_; }

 private:
  /// The vertex with this key, which is added if it is new. It is the frontier if there is no room left.
  Vertex number(Key key);
  void add_traits(const Space::Traits& traits);
  /// Whether there is a vertex to expand, and effort left for it.
  [[nodiscard]] bool can_go_on() const {
    return successors_.size() <= size() && listing_.effort() <= max_effort_;
  }
  /// Expands the first vertex that has no row yet.
  void expand_next();
  void expand_in_batches(std::size_t pause_at);
  /// Ends the next vertex's row, from its keys and the numbers that they had when they were listed.
  /// False if it has stopped before the end.
  bool add_batch(const Batch& batch, std::span<const std::uint32_t> numbers, std::size_t pause_at);
  void add_row(KeyRun keys, std::span<const std::uint32_t> numbers);
  void classify_the_rest();
  [[nodiscard]] FinitePart part_with(Rows successors) const;

  Space& space_;
  /// If it is there, a vertex gets its traits when it is expanded or `explore` ends, and else when it is
  /// numbered.
  BatchSpace* batches_;
  Budget& budget_;
  std::size_t max_vertices_;
  std::size_t max_effort_;
  KeyTable keys_;
  Listing listing_;
  /// How many vertices have their traits in the next three, the frontier apart.
  std::size_t classified_ = 0;
  VertexSet of_player1_ = {false};
  VertexSet is_final_ = {true};
  Priorities priorities_;
  Rows successors_;
  std::vector<Vertex> initial_;
  bool has_all_initial_ = true;
  bool is_cut_ = false;
  bool has_sampled_ = false;
};

}  // namespace haven::graph
