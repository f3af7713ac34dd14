#include "graph/block_expander.hpp"

namespace haven::graph {
namespace {

// Work is counted in vertices and edges.
/// What a chunk touches should still be in the cache when its new vertices are numbered.
constexpr std::size_t work_per_chunk = 8192;
/// Some milliseconds, so that small games start no threads.
constexpr std::size_t work_before_threads = 500'000;
/// Enough that waking a thread costs little beside them, and that all threads end at about the same time.
constexpr std::size_t chunks_per_thread = 8;
/// New vertices are numbered by one thread, so more than this would mostly wait.
constexpr unsigned max_useful_threads = 16;

}  // namespace

std::span<const BlockExpander::Chunk> BlockExpander::expand_from(std::size_t first) {
  const std::size_t waiting = keys_.size() - first;
  const std::size_t size = chunk_size_;
  if (!team_ && budget_.threads() > 1 && work_ >= work_before_threads && waiting > size) start_team();
  const std::size_t count =
      team_ ? std::min((waiting + size - 1) / size, chunks_per_thread * (1 + helpers_.size())) : 1;
  if (chunks_.size() < count) chunks_.resize(count);
  const auto expand = [&](std::size_t task, std::size_t member) {
    const KeyRun vertices = keys_.run(first + (task * size), std::min(size, waiting - (task * size)));
    fill(chunks_[task], vertices, member == 0 ? space_ : *helpers_[member - 1].space,
         member == 0 ? budget_ : helpers_[member - 1].budget);
  };
  if (team_ && count > 1) {
    team_->run(count, expand);
  } else {
    expand(0, 0);
  }

  const std::size_t vertices = std::min(waiting, count * size);
  std::size_t work = vertices;
  for (std::size_t task = 0; task < count; ++task) work += chunks_[task].numbers.size();
  work_ += work;
  chunk_size_ = std::clamp<std::size_t>(work_per_chunk * vertices / work, 1, 2 * size);
  return std::span(chunks_).first(count);
}

void BlockExpander::start_team() {
  const unsigned threads = std::min(budget_.threads(), max_useful_threads);
  for (unsigned member = 1; member < threads; ++member)
    helpers_.push_back({space_.clone(), budget_.for_other_thread()});
  team_.emplace(threads);
}

void BlockExpander::fill(Chunk& chunk, KeyRun vertices, BatchSpace& space, Budget& budget) const {
  space.expand(vertices, chunk.batch, budget);
  chunk.numbers.resize(chunk.batch.starts.back());
  keys_.find_all({chunk.batch.words, vertices.width}, chunk.numbers);
}

}  // namespace haven::graph
