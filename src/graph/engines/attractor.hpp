// The attractor: the vertices from which a player can force the play into a set.
//
// A vertex of that player belongs to it once one successor does, and a vertex of the opponent once all do. So
// each vertex keeps a count of the successors that are still missing, and the set grows backwards from the
// targets, breadth first, lowering the counts of each new member's predecessors. Every edge is looked at
// once, so a run is O(n + m). A count is set up when it is first needed, so a run on a subgame costs only as
// much as the part that it reaches.
#pragma once

#include <algorithm>
#include <cassert>
#include <limits>

#include "base/prefetch.hpp"
#include "graph/arena.hpp"

namespace haven::graph {

/// Stands for the whole arena where a subgame is asked for.
struct Everywhere {
  bool operator()(Vertex /*vertex*/) const { return true; }
};

class Attractor {
 public:
  static constexpr std::uint32_t all_layers = std::numeric_limits<std::uint32_t>::max();

  /// Keeps references to both arguments. One object serves any number of runs.
  Attractor(const Arena& arena, Budget& budget);

  /// Begins a run with no targets.
  void start(Player player);

  /// Adds a vertex to the layer that is being filled, which at first is layer 0. A dead end of the opponent
  /// has no edge to count, so it must be added like a target.
  void add(Vertex vertex) {
    if (!contains(vertex)) attract(vertex);
  }

  /// Grows within the subgame for which `inside` holds, until nothing is left or layer `last_layer` is
  /// complete. Sets `moves` to the edge that drew each vertex in. `on_visit(vertex)` may `add` more.
  template <class Inside, class Visit>
  void grow(Inside inside, std::span<Vertex> moves, std::uint32_t last_layer, Visit on_visit) {
    if (std::is_same_v<Inside, Everywhere> && visited_ == 0 && !members_.empty()) count_all_edges();
    for (; visited_ < members_.size() && layer(members_[visited_]) < last_layer; ++visited_) {
      const Vertex vertex = members_[visited_];
      current_layer_ = layer(vertex) + 1;
      fetch_ahead();
      charge(1 + predecessors_[vertex].size());
      if (is_queue_short()) {
        for (const Vertex source : predecessors_[vertex]) fetch_by_guess(source);
      }
      for (const Vertex source : predecessors_[vertex]) {
        if (contains(source) || !inside(source)) continue;
        if (marks_[source] == untouched) count_edges(source, inside);
        if (--marks_[source] > 0) continue;
        attract(source);
        moves[source] = vertex;
      }
      on_visit(vertex);
    }
  }

  template <class Inside>
  void grow(Inside inside, std::span<Vertex> moves, std::uint32_t last_layer = all_layers) {
    grow(inside, moves, last_layer, [](Vertex) {});
  }

  [[nodiscard]] bool contains(Vertex vertex) const { return marks_[vertex] >= attracted; }
  /// The number of moves within which the player can force a target from this member.
  [[nodiscard]] std::uint32_t layer(Vertex vertex) const {
    assert(contains(vertex));
    return marks_[vertex] - attracted;
  }
  /// In ascending order of their layers.
  [[nodiscard]] std::span<const Vertex> members() const { return members_; }
  /// Hands over `members()` and ends the run.
  Vertices take_members();

  /// Adds the caller's own steps to `work()`, and polls the budget.
  void charge(std::size_t steps) {
    work_ += steps;
    budget_.poll(steps);
  }
  /// Vertices and edges looked at in all runs.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  /// A mark is `untouched`, a count of edges, or `attracted` plus a layer.
  static constexpr std::uint32_t untouched = 0;
  static constexpr std::uint32_t attracted = std::uint32_t{1} << 31U;

  void attract(Vertex vertex) {
    marks_[vertex] = attracted + current_layer_;
    members_.push_back(vertex);
  }

  template <class Inside>
  void count_edges(Vertex vertex, Inside& inside) {
    touched_.push_back(vertex);
    const bool is_own = arena_.owner(vertex) == player_;
    marks_[vertex] =
        is_own ? 1 : static_cast<std::uint32_t>(std::ranges::count_if(arena_.successors(vertex), inside));
  }

  /// On the whole arena, one pass in order is far quicker than a cache miss at each first touch.
  void count_all_edges();

  // The rest is prefetching. On a large arena nearly every access misses the cache, and the queue tells which
  // vertices come next.

  /// How many places in the queue one stage of prefetching is ahead of the next.
  static constexpr std::size_t prefetch_distance = 8;
  [[nodiscard]] bool is_queue_short() const { return visited_ + (3 * prefetch_distance) >= members_.size(); }

  /// With few vertices waiting there is nothing to fetch ahead for, and the time goes into one cache miss
  /// after another. Guessing where a row lies, from a table small enough to stay cached, lets the miss for
  /// the row overlap with the one for its start.
  void fetch_by_guess(Vertex vertex) const {
    // Together they are the 16 entries of a cache line, so two adjacent lines are fetched.
    constexpr std::size_t guess_slack_before = 7;
    constexpr std::size_t guess_slack_after = 9;
    const std::size_t from = landmarks_[vertex / landmark_gap];
    const std::size_t to = landmarks_[(vertex / landmark_gap) + 1];
    const std::size_t guess = from + ((to - from) * (vertex % landmark_gap) / landmark_gap);
    prefetch(&predecessors_.start(vertex));
    prefetch(&marks_[vertex]);
    prefetch(predecessors_.entries().data() + std::max(guess, from + guess_slack_before) -
             guess_slack_before);
    prefetch(predecessors_.entries().data() + std::min(guess + guess_slack_after, to));
  }

  /// Three stages, each of which needs the one before: where a vertex's predecessors start, the predecessors,
  /// and their marks.
  void fetch_ahead() const {
    if (is_queue_short()) return;
    prefetch(&predecessors_.start(members_[visited_ + (3 * prefetch_distance)]));
    prefetch(&marks_[members_[visited_ + (3 * prefetch_distance)]]);
    prefetch(predecessors_[members_[visited_ + (2 * prefetch_distance)]].data());
    for (const Vertex source : predecessors_[members_[visited_ + prefetch_distance]]) {
      prefetch(&marks_[source]);
    }
  }

  const Arena& arena_;
  Budget& budget_;
  Rows predecessors_;
  static constexpr Vertex landmark_gap = 64;
  /// Where every `landmark_gap`th row of `predecessors_` starts.
  std::vector<std::uint32_t> landmarks_;
  BigVector<std::uint32_t> marks_;
  Vertices members_;
  /// The vertices with a count, which the next run has to reset.
  Vertices touched_;
  bool touched_all_ = false;
  Player player_ = 0;
  /// `members_` is also the queue: the predecessors of this many have been looked at.
  std::size_t visited_ = 0;
  /// The layer that new members get.
  std::uint32_t current_layer_ = 0;
  std::size_t work_ = 0;
};

}  // namespace haven::graph
