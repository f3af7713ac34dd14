// Lists the successors of a block of vertices on several threads, and looks them up. It changes no table, so
// the explorer can afterwards number what is new in the order that one thread would have.
#pragma once

#include "base/thread_team.hpp"
#include "graph/key_table.hpp"

namespace haven::graph {

class BlockExpander {
 public:
  /// The share of one task.
  struct Chunk {
    Batch batch;
    /// Of each successor its number in the table, or `no_vertex` if it had none.
    std::vector<std::uint32_t> numbers;
  };

  /// Keeps references to all arguments. It starts threads only once the work has proved large.
  BlockExpander(BatchSpace& space, const KeyTable& keys, Budget& budget)
      : space_(space), keys_(keys), budget_(budget) {}

  /// Expands some of the keys from number `first` on, and at least that one. Valid until the next call.
  std::span<const Chunk> expand_from(std::size_t first);

 private:
  struct Helper {
    std::unique_ptr<BatchSpace> space;
    Budget budget;
  };

  void start_team();
  void fill(Chunk& chunk, KeyRun vertices, BatchSpace& space, Budget& budget) const;

  BatchSpace& space_;
  const KeyTable& keys_;
  Budget& budget_;
  std::vector<Chunk> chunks_;
  std::size_t chunk_size_ = 1;
  /// Vertices and edges so far.
  std::size_t work_ = 0;
  std::vector<Helper> helpers_;
  std::optional<ThreadTeam> team_;
};

}  // namespace haven::graph
