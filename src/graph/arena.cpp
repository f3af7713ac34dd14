#include "graph/arena.hpp"

#include <numeric>

#include "base/prefetch.hpp"

namespace haven::graph {

// Room that is never written to costs no memory, while every copy does. So this grows faster than a vector
// would.
void Rows::grow(std::size_t rows, std::size_t entries) {
  constexpr std::size_t growth = 4;
  const auto reserve = [](auto& items, std::size_t more) {
    if (items.size() + more > items.capacity())
      items.reserve(std::min(growth * items.size(), max_size) + more);
  };
  reserve(starts_, rows);
  reserve(entries_, entries);
}

// A counting sort. Both passes write to scattered places, so they prefetch those of later edges.
Rows Rows::transposed(Budget& budget) const {
  constexpr std::size_t ahead = 32;  // In edges.
  Rows result;
  auto& ends = result.starts_;
  ends.assign(starts_.size(), 0);
  for (std::size_t edge = 0; edge < entries_.size(); ++edge) {
    budget.poll();
    if (edge + ahead < entries_.size()) prefetch(&ends[entries_[edge + ahead]]);
    ++ends[entries_[edge]];
  }
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  result.entries_.resize(entries_.size());
  for (auto source = static_cast<Vertex>(size()); source-- > 0;) {
    budget.poll();
    for (std::size_t edge = starts_[source + 1]; edge-- > starts_[source];) {
      if (edge >= 2 * ahead) {
        prefetch(&ends[entries_[edge - (2 * ahead)]]);
        prefetch(&result.entries_[ends[entries_[edge - ahead]] - 1]);
      }
      result.entries_[--ends[entries_[edge]]] = source;  // This leaves each end at its row's start.
    }
  }
  return result;
}

}  // namespace haven::graph
