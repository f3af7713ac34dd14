#include "language/fragment.hpp"

#include <array>
#include <utility>

#include "automata/minimise.hpp"
#include "automata/subsets.hpp"
#include "automata/transducer.hpp"

namespace haven::language {

using automata::epsilon;

Fragment Fragment::one_of(std::span<const Letter> letters) {
  Fragment result;
  for (const Letter letter : letters) result.arcs_.push_back({entry, letter, letter, exit});
  return result;
}

Fragment Fragment::copying(const automata::Dfa& set) {
  Fragment result;
  const State first = result.states_;
  result.states_ += static_cast<State>(set.size());
  result.link(entry, first);
  for (State state = 0; state < set.size(); ++state) {
    if (set.accepting(state)) result.link(first + state, exit);
    for (Letter letter = 0; letter < set.letters(); ++letter) {
      const State target = set.next(state, letter);
      if (target != automata::sink) result.arcs_.push_back({first + state, letter, letter, first + target});
    }
  }
  return result;
}

Fragment Fragment::sequence(std::span<const Fragment> parts) {
  Fragment result;
  State here = entry;
  for (const Fragment& part : parts) {
    const State next = &part == &parts.back() ? exit : result.add_state();
    result.place(part, std::exchange(here, next), next);
  }
  return result;
}

Fragment Fragment::choice(std::span<const Fragment> parts) {
  Fragment result;
  for (const Fragment& part : parts) result.place(part, entry, exit);
  return result;
}

Fragment Fragment::rewriting(const Fragment& from, const Fragment& to) {
  // Between two sets of single letters, each pair gets an arc that reads and writes at once. That keeps later
  // products small. Otherwise the transducer first reads the whole old word, and then writes the new one.
  constexpr std::size_t max_pairs = 4096;
  if (from.states_ == 2 && to.states_ == 2 && from.arcs_.size() * to.arcs_.size() <= max_pairs) {
    Fragment result;
    for (const auto& before : from.arcs_) {
      for (const auto& after : to.arcs_) result.arcs_.push_back({entry, before.read, after.write, exit});
    }
    return result;
  }
  std::array<Fragment, 2> halves = {from, to};
  for (auto& arc : halves[0].arcs_) arc.write = epsilon;
  for (auto& arc : halves[1].arcs_) arc.read = epsilon;
  return sequence(halves);
}

Fragment Fragment::repeated(std::size_t least, std::optional<std::size_t> most) const {
  Fragment result;
  State here = entry;
  for (std::size_t copies = 0; copies < most.value_or(least); ++copies) {
    if (copies >= least) result.link(here, exit);
    const State next = result.add_state();
    result.place(*this, std::exchange(here, next), next);
  }
  if (!most) {
    const State loop = result.add_state();
    result.link(std::exchange(here, loop), loop);
    result.place(*this, loop, loop);
  }
  result.link(here, exit);
  return result;
}

bool Fragment::is_set() const {
  return std::ranges::all_of(arcs_, [](const auto& arc) { return arc.read == arc.write; });
}

automata::Transducer Fragment::to_transducer(std::size_t letters) const {
  std::vector<bool> accepting(states_, false);
  accepting[exit] = true;
  return {letters, std::move(accepting), arcs_};
}

automata::Dfa Fragment::to_dfa(std::size_t letters, Budget& budget) const {
  return minimise(determinise(domain(to_transducer(letters)), budget), budget);
}

void Fragment::place(const Fragment& part, State from, State to) {
  const State shift = states_ - 2;
  const auto renamed = [&](State state) {
    if (state == entry) return from;
    return state == exit ? to : state + shift;
  };
  for (const auto& arc : part.arcs_) {
    arcs_.push_back({renamed(arc.source), arc.read, arc.write, renamed(arc.target)});
  }
  states_ += part.states_ - 2;
}

}  // namespace haven::language
