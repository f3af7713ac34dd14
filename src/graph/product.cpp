#include "graph/product.hpp"

#include "base/text.hpp"

namespace haven::graph {
namespace {

// A latest appearance record (Gurevich and Harrington, 1982) lists the colours, the most recently seen first.
// Each step moves the colours of the new vertex to the front. In the long run, the colours that recur fill
// the front of the record and the others never move. So the deepest place from which a colour moves
// infinitely often marks off exactly the recurring colours. A step's priority is twice the depth of its move,
// plus one if the colours up to that depth are not accepted; the highest recurring priority is then even
// exactly if player 0 wins.
//
// A record takes four bits for each place, and has the priority of the last step above those.
constexpr unsigned bits_per_place = 4;
constexpr unsigned priority_shift = 56;
static_assert(Muller::max_colours * bits_per_place <= priority_shift);

std::uint64_t first_record(const Muller& muller) {
  std::uint64_t record = 0;
  for (std::uint64_t place = 0; place < muller.count; ++place) record |= place << (bits_per_place * place);
  return record;
}

std::uint64_t next_record(const Muller& muller, std::uint64_t record, std::uint32_t seen) {
  std::uint64_t next = 0;
  std::uint64_t filled = 0;
  std::uint64_t depth = 0;
  std::uint32_t passed = 0;
  std::uint32_t spanned = 0;
  for (const bool wants_seen : {true, false}) {
    for (std::uint64_t place = 0; place < muller.count; ++place) {
      const std::uint64_t colour = (record >> (bits_per_place * place)) & 0xFU;
      passed |= 1U << colour;
      if ((((seen >> colour) & 1U) != 0) != wants_seen) continue;
      next |= colour << (bits_per_place * filled++);
      if (!wants_seen) continue;
      depth = place + 1;
      spanned = passed;
    }
  }
  return next | (((2 * depth) + (muller.accepted.contains(spanned) ? 0 : 1)) << priority_shift);
}

}  // namespace

std::uint64_t Product::blank_memory() const {
  const auto* muller = std::get_if<Muller>(&objective_);
  return muller == nullptr ? 0 : first_record(*muller);
}

std::array<std::uint32_t, 3> Product::enter(Vertex vertex, std::uint64_t memory) const {
  if (const auto* each = std::get_if<ReachEach>(&objective_)) {
    memory |= each->colours[vertex];
  } else if (const auto* muller = std::get_if<Muller>(&objective_)) {
    memory = next_record(*muller, memory, muller->colours[vertex]);
  } else if (const auto* automaton = std::get_if<ParityAutomaton>(&objective_)) {
    memory = automaton->next(static_cast<std::uint32_t>(memory), vertex);
  }
  return {vertex, static_cast<std::uint32_t>(memory >> 32U), static_cast<std::uint32_t>(memory)};
}

void Product::list_initial(Listing& listing) {
  for (const Vertex vertex : starts_) listing.add(enter(vertex, blank_memory()));
}

void Product::list_successors(Key vertex, Listing& listing) {
  for (const Vertex target : game_.arena.successors(vertex_of(vertex))) {
    listing.add(enter(target, memory_of(vertex)));
  }
}

Space::Traits Product::traits(Key vertex) {
  const Player owner = game_.arena.owner(vertex_of(vertex));
  const std::uint64_t memory = memory_of(vertex);
  if (const auto* reach = std::get_if<Reach>(&objective_)) {
    const bool is_target = reach->targets[vertex_of(vertex)];
    return {owner, static_cast<std::uint32_t>(is_target ? reach->player : opponent(reach->player)),
            is_target};
  }
  if (const auto* each = std::get_if<ReachEach>(&objective_)) {
    const bool has_all = memory + 1 == std::uint64_t{1} << each->sets;
    return {owner, has_all ? 0U : 1U, has_all};
  }
  if (const auto* parity = std::get_if<Parity>(&objective_)) {
    return {owner, parity->priorities[vertex_of(vertex)]};
  }
  if (const auto* automaton = std::get_if<ParityAutomaton>(&objective_)) {
    return {owner, automaton->states[memory].priority};
  }
  return {owner, static_cast<std::uint32_t>(memory >> priority_shift)};
}

std::string Product::name(Key vertex) { return printable(game_.names[vertex_of(vertex)]); }

}  // namespace haven::graph
