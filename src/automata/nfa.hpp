// Nondeterministic automata and transducers: immutable lists of arcs, sorted by source and letter read.
// The initial state is 0.
#pragma once

#include <algorithm>
#include <cassert>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

#include "automata/dfa.hpp"

namespace haven::automata {

/// The label of an arc that reads, or writes, nothing. It sorts after every letter.
constexpr Letter epsilon = std::numeric_limits<Letter>::max();

struct NfaArc {
  State source;
  Letter read;
  State target;
};

struct TransducerArc {
  State source;
  Letter read;
  Letter write;
  State target;
};

template <class Arc>
class Machine {
 public:
  Machine() : Machine(0, {false}, {}) {}

  /// `accepting` has an entry for each state.
  Machine(std::size_t letters, std::vector<bool> accepting, std::vector<Arc> arcs)
      : letters_(letters), accepting_(std::move(accepting)), arcs_(std::move(arcs)), starts_(size() + 1, 0) {
    const auto key = [](const Arc& arc) { return (std::uint64_t{arc.source} << 32U) | arc.read; };
    if (!std::ranges::is_sorted(arcs_, {}, key)) std::ranges::stable_sort(arcs_, {}, key);
    for (const Arc& arc : arcs_) {
      assert(arc.source < size() && arc.target < size());
      ++starts_[arc.source + 1];
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  }

  [[nodiscard]] std::size_t letters() const { return letters_; }
  [[nodiscard]] std::size_t size() const { return accepting_.size(); }
  [[nodiscard]] bool accepting(State state) const { return accepting_[state]; }
  [[nodiscard]] std::span<const Arc> arcs() const { return arcs_; }

  [[nodiscard]] std::span<const Arc> arcs(State state) const {
    return arcs().subspan(starts_[state], starts_[state + 1] - starts_[state]);
  }

  [[nodiscard]] std::span<const Arc> arcs(State state, Letter read) const {
    const auto found = std::ranges::equal_range(arcs(state), read, {}, &Arc::read);
    return {found.begin(), found.end()};
  }

  /// The same as `arcs(state, epsilon)`, but quicker.
  [[nodiscard]] std::span<const Arc> silent_arcs(State state) const {
    const auto all = arcs(state);
    std::size_t first = all.size();
    while (first > 0 && all[first - 1].read == epsilon) --first;
    return all.subspan(first);
  }

  /// Whether the state accepts or reads a letter. The subset construction can forget all other states
  /// once it has followed their ε-arcs.
  [[nodiscard]] bool is_significant(State state) const {
    return accepting(state) || (!arcs(state).empty() && arcs(state).front().read != epsilon);
  }

 private:
  std::size_t letters_;
  std::vector<bool> accepting_;
  std::vector<Arc> arcs_;
  std::vector<std::size_t> starts_;
};

using Nfa = Machine<NfaArc>;

/// Relates the word read along an accepting path to the word written along it.
using Transducer = Machine<TransducerArc>;

}  // namespace haven::automata
