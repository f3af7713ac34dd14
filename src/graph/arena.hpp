// A finite arena in compressed rows: four bytes for each edge, and four and a bit for each vertex.
// Dead ends, self-loops and repeated edges are all allowed.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "base/big_vector.hpp"
#include "base/budget.hpp"

namespace haven::graph {

using Vertex = std::uint32_t;
/// 0 or 1.
using Player = int;
using VertexSet = std::vector<bool>;
using Vertices = BigVector<Vertex>;

constexpr Vertex no_vertex = std::numeric_limits<Vertex>::max();
/// The limit on vertices, and on edges.
constexpr std::size_t max_size = std::numeric_limits<std::int32_t>::max();

constexpr Player opponent(Player player) { return 1 - player; }

/// A list of vertices for each vertex.
class Rows {
 public:
  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::span<const Vertex> operator[](Vertex vertex) const {
    return {entries_.data() + starts_[vertex], entries_.data() + starts_[vertex + 1]};
  }
  /// All rows back to back, and where one starts in that.
  [[nodiscard]] std::span<const Vertex> entries() const { return entries_; }
  [[nodiscard]] const std::uint32_t& start(Vertex vertex) const { return starts_[vertex]; }

  /// Rows are filled one after the other.
  void add(Vertex entry) { entries_.push_back(entry); }
  void end_row() {
    if (entries_.size() > max_size || size() == max_size) throw Stopped(Limit::memory);
    starts_.push_back(static_cast<std::uint32_t>(entries_.size()));
  }

  /// Prepares for so many more rows and entries.
  void make_room(std::size_t rows, std::size_t entries) {
    if (starts_.size() + rows > starts_.capacity() || entries_.size() + entries > entries_.capacity())
      grow(rows, entries);
  }

  /// Row v of the result lists the rows that hold v.
  [[nodiscard]] Rows transposed(Budget& budget) const;

 private:
  void grow(std::size_t rows, std::size_t entries);

  BigVector<std::uint32_t> starts_ = {0};
  Vertices entries_;
};

class Arena {
 public:
  Arena() = default;
  Arena(VertexSet of_player1, Rows successors)
      : of_player1_(std::move(of_player1)), successors_(std::move(successors)) {}

  [[nodiscard]] Vertex size() const { return static_cast<Vertex>(successors_.size()); }
  [[nodiscard]] Player owner(Vertex vertex) const { return of_player1_[vertex] ? 1 : 0; }
  [[nodiscard]] std::span<const Vertex> successors(Vertex vertex) const { return successors_[vertex]; }
  [[nodiscard]] const Rows& edges() const { return successors_; }

 private:
  VertexSet of_player1_;
  Rows successors_;
};

/// A number for each vertex, in one byte each for as long as they all fit.
class Priorities {
 public:
  static constexpr std::uint32_t max = 4'000'000'000;

  std::uint32_t operator[](Vertex vertex) const { return wide_.empty() ? narrow_[vertex] : wide_[vertex]; }

  void push_back(std::uint32_t priority) {
    if (wide_.empty() && priority <= std::numeric_limits<std::uint8_t>::max()) {
      narrow_.push_back(static_cast<std::uint8_t>(priority));
      return;
    }
    if (wide_.empty()) wide_.assign(narrow_.begin(), narrow_.end());
    narrow_ = {};
    wide_.push_back(priority);
  }

 private:
  std::vector<std::uint8_t> narrow_;
  BigVector<std::uint32_t> wide_;
};

/// The player who likes to see this priority.
constexpr Player favoured_by(std::uint32_t priority) { return static_cast<Player>(priority % 2); }

}  // namespace haven::graph
