#include "graph/explorer.hpp"

#include <cassert>
#include <cmath>

namespace haven::graph {
namespace {

/// Bounds the work on spaces with very long keys or very many edges: for each vertex that it has room for, an
/// explorer may list this many numbers of keys.
constexpr std::size_t effort_per_vertex = 128;

}  // namespace

// Two levels of samples take a fixed share of the room, here a sixteenth, which reaches_frontier the rest for
// depth.
std::size_t sample_size(std::size_t max_vertices) {
  constexpr std::size_t smallest_sample = 4;
  constexpr double share_of_root = 0.25;
  return smallest_sample +
         static_cast<std::size_t>(share_of_root * std::sqrt(static_cast<double>(max_vertices)));
}

Explorer::Explorer(Space& space, std::size_t max_vertices, Budget& budget)
    : space_(space),
      budget_(budget),
      max_vertices_(std::min(max_vertices, max_size - 1)),
      listing_(max_vertices_, sample_size(max_vertices_)) {
  priorities_.push_back(0);
  successors_.add(FinitePart::frontier);
  successors_.end_row();
  space_.list_initial(listing_);
  has_sampled_ = listing_.is_partial();
  has_all_initial_ = !listing_.is_partial();
  for (std::size_t index = 0; index < listing_.size(); ++index) {
    const Vertex vertex = number(listing_[index]);
    has_all_initial_ = has_all_initial_ && vertex != FinitePart::frontier;
    if (vertex != FinitePart::frontier) initial_.push_back(vertex);
  }
}

bool Explorer::explore(std::size_t vertices) {
  while (successors_.size() <= size() && listing_.effort() / effort_per_vertex <= max_vertices_) {
    if (size() >= vertices && vertices < max_vertices_) return true;
    expand(static_cast<Vertex>(successors_.size()));
  }
  return false;
}

Vertex Explorer::number(Key key) {
  listing_.charge(1 + key.size());
  budget_.poll(1 + key.size());
  if (size() == max_vertices_) {
    const auto known = keys_.find(key);
    return known ? *known + 1 : FinitePart::frontier;
  }
  const auto [number, is_new] = keys_.insert(key);
  if (is_new) {
    const Space::Traits traits = space_.traits(key);
    of_player1_.push_back(traits.owner == 1);
    is_final_.push_back(traits.is_final);
    priorities_.push_back(traits.priority);
  }
  return number + 1;
}

void Explorer::expand(Vertex vertex) {
  assert(vertex == successors_.size());  // Vertices are expanded in the order of their numbers.
  listing_.clear();
  if (is_final_[vertex]) {
    successors_.add(vertex);
  } else {
    space_.list_successors(key(vertex), listing_);
  }
  has_sampled_ = has_sampled_ || listing_.is_partial();
  bool reaches_frontier = listing_.is_partial();
  for (std::size_t index = 0; index < listing_.size(); ++index) keys_.prefetch(listing_[index]);
  for (std::size_t index = 0; index < listing_.size(); ++index) {
    const Vertex target = number(listing_[index]);
    reaches_frontier = reaches_frontier || target == FinitePart::frontier;
    if (target != FinitePart::frontier) successors_.add(target);
  }
  if (reaches_frontier) successors_.add(FinitePart::frontier);
  is_cut_ = is_cut_ || reaches_frontier;
  successors_.end_row();
}

FinitePart Explorer::part() const {
  Rows successors = successors_;
  bool is_cut = is_cut_;
  for (auto vertex = static_cast<Vertex>(successors.size()); vertex <= size(); ++vertex) {
    successors.add(is_final_[vertex] ? vertex : FinitePart::frontier);
    successors.end_row();
    is_cut = is_cut || !is_final_[vertex];
  }
  return {Arena(of_player1_, std::move(successors)), priorities_, initial_, has_all_initial_, is_cut};
}

}  // namespace haven::graph
