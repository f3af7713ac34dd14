#include "graph/explorer.hpp"

#include <cmath>

#include "graph/block_expander.hpp"

namespace haven::graph {
namespace {

/// Bounds the work on spaces with very long keys or very many edges: for each vertex that it has room for, an
/// explorer may list this many numbers of keys.
constexpr std::size_t effort_per_vertex = 128;

}  // namespace

// Two levels of samples take a fixed share of the room, here a sixteenth, which leaves the rest for
// depth.
std::size_t sample_size(std::size_t max_vertices) {
  constexpr std::size_t smallest_sample = 4;
  constexpr double share_of_root = 0.25;
  return smallest_sample +
         static_cast<std::size_t>(share_of_root * std::sqrt(static_cast<double>(max_vertices)));
}

Explorer::Explorer(Space& space, std::size_t max_vertices, Budget& budget)
    : space_(space),
      batches_(space.batches()),
      budget_(budget),
      max_vertices_(std::min(max_vertices, max_size - 1)),
      max_effort_((effort_per_vertex * (max_vertices_ + 1)) - 1),
      keys_(batches_ != nullptr ? KeyTable(batches_->shape()) : KeyTable()),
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
  classify_the_rest();
}

bool Explorer::explore(std::size_t vertices) {
  const std::size_t pause_at = vertices < max_vertices_ ? vertices : max_size;
  if (batches_ != nullptr) expand_in_batches(pause_at);
  while (can_go_on() && size() < pause_at) expand_next();
  classify_the_rest();
  return can_go_on();
}

Vertex Explorer::number(Key key) {
  listing_.charge(1 + key.size());
  budget_.poll(1 + key.size());
  if (size() == max_vertices_) {
    const std::uint32_t known = keys_.find(key);
    return known != no_vertex ? known + 1 : FinitePart::frontier;
  }
  const auto [number, is_new] = keys_.insert(key);
  if (is_new && batches_ == nullptr) add_traits(space_.traits(key));
  return number + 1;
}

void Explorer::add_traits(const Space::Traits& traits) {
  of_player1_.push_back(traits.owner == 1);
  is_final_.push_back(traits.is_final);
  priorities_.push_back(traits.priority);
  ++classified_;
}

void Explorer::classify_the_rest() {
  constexpr std::size_t batch_size = 4096;
  Batch batch;
  while (classified_ < size()) {
    batches_->classify(keys_.run(classified_, std::min(batch_size, size() - classified_)), batch, budget_);
    for (const Space::Traits& traits : batch.traits) add_traits(traits);
  }
}

// It stops at the very vertex at which a loop over single vertices would, and drops the rest of the block.
void Explorer::expand_in_batches(std::size_t pause_at) {
  BlockExpander expander(*batches_, keys_, budget_);
  while (can_go_on() && size() < pause_at) {
    for (const auto& [batch, numbers] : expander.expand_from(successors_.size() - 1)) {
      if (!add_batch(batch, numbers, pause_at)) return;
    }
  }
}

bool Explorer::add_batch(const Batch& batch, std::span<const std::uint32_t> numbers, std::size_t pause_at) {
  // Long keys are always hashed, and the slots of new ones are fetched so many edges before they are needed.
  constexpr std::size_t ahead = 32;
  const std::size_t width = batches_->shape().width;
  budget_.poll(batch.traits.size() + numbers.size());
  successors_.make_room(batch.traits.size(), batch.traits.size() + numbers.size());
  const KeyRun keys = {batch.words, width};
  std::size_t fetched = 0;
  for (std::size_t index = 0; index < batch.traits.size(); ++index) {
    for (; width > 1 && fetched < std::min(batch.starts[index + 1] + ahead, numbers.size()); ++fetched) {
      if (numbers[fetched] == no_vertex) keys_.prefetch(keys[fetched]);
    }
    if (!can_go_on() || size() >= pause_at) return false;
    if (classified_ < successors_.size()) add_traits(batch.traits[index]);
    if (batch.traits[index].is_final || batch.is_left_out[index] != 0) {
      expand_next();
    } else {
      const std::size_t start = batch.starts[index];
      add_row(batch.successors(index, width), numbers.subspan(start, batch.starts[index + 1] - start));
    }
  }
  return true;
}

void Explorer::add_row(KeyRun keys, std::span<const std::uint32_t> numbers) {
  listing_.charge(numbers.size() * (1 + keys.width));
  bool reaches_frontier = false;
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    std::uint32_t target = numbers[index];
    if (target == no_vertex) {
      target = size() < max_vertices_ ? keys_.insert(keys[index]).number : keys_.find(keys[index]);
    }
    if (target == no_vertex) {
      reaches_frontier = true;
    } else {
      successors_.add(target + 1);
    }
  }
  if (reaches_frontier) successors_.add(FinitePart::frontier);
  is_cut_ = is_cut_ || reaches_frontier;
  successors_.end_row();
}

void Explorer::expand_next() {
  const auto vertex = static_cast<Vertex>(successors_.size());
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
  Rows successors;
  successors.make_room(size() + 1, successors_.entries().size() + waiting());
  successors = successors_;
  return part_with(std::move(successors));
}

FinitePart Explorer::take_part() {
  keys_.drop_index();
  return part_with(std::exchange(successors_, {}));
}

FinitePart Explorer::part_with(Rows successors) const {
  bool is_cut = is_cut_;
  for (auto vertex = static_cast<Vertex>(successors.size()); vertex <= size(); ++vertex) {
    successors.add(is_final_[vertex] ? vertex : FinitePart::frontier);
    successors.end_row();
    is_cut = is_cut || !is_final_[vertex];
  }
  return {Arena(of_player1_, std::move(successors)), priorities_, initial_, has_all_initial_, is_cut};
}

}  // namespace haven::graph
