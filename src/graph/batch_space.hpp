// The quick way to ask a Space whose keys all have the same length: about many vertices at once.
#pragma once

#include <memory>

#include "graph/space.hpp"

namespace haven::graph {

/// Keys of one length, back to back.
struct KeyRun {
  std::span<const std::uint32_t> words;
  std::size_t width = 1;

  [[nodiscard]] std::size_t size() const { return words.size() / width; }
  Key operator[](std::size_t index) const { return words.subspan(index * width, width); }
};

/// What is known of some vertices, in their order.
struct Batch {
  std::vector<Space::Traits> traits;
  /// Nonzero where the successors are left to `Space::list_successors`, as they are very many.
  std::vector<std::uint8_t> is_left_out;
  /// Vertex i has the successors from `starts[i]` to `starts[i + 1]`. A final vertex has none.
  std::vector<std::size_t> starts;
  /// Their keys. It may be longer than they need.
  std::vector<std::uint32_t> words;

  [[nodiscard]] KeyRun successors(std::size_t vertex, std::size_t width) const {
    return {std::span(words).subspan(starts[vertex] * width, (starts[vertex + 1] - starts[vertex]) * width),
            width};
  }
};

/// What it says of a vertex depends on that vertex alone, not on the batch or on earlier calls.
class BatchSpace {
 public:
  BatchSpace() = default;
  BatchSpace(BatchSpace&&) = delete;
  BatchSpace& operator=(const BatchSpace&) = delete;
  BatchSpace& operator=(BatchSpace&&) = delete;
  virtual ~BatchSpace() = default;

  [[nodiscard]] virtual KeyShape shape() const = 0;
  /// For another thread to use.
  [[nodiscard]] virtual std::unique_ptr<BatchSpace> clone() const = 0;

  /// Fills in the traits alone.
  virtual void classify(KeyRun vertices, Batch& batch, Budget& budget) = 0;
  virtual void expand(KeyRun vertices, Batch& batch, Budget& budget) = 0;

 protected:
  BatchSpace(const BatchSpace&) = default;
};

}  // namespace haven::graph
