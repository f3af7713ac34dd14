#include "automata/sets.hpp"

#include <cassert>
#include <functional>

#include "automata/minimise.hpp"
#include "automata/subsets.hpp"
#include "base/numbering.hpp"

namespace haven::automata {
namespace {

constexpr auto only_left = [](bool in_left, bool in_right) { return in_left && !in_right; };

/// The product automaton, which accepts a word if `keep(left accepts it, right accepts it)`. It leaves out
/// the pairs in which a sink already rules out acceptance.
template <class Right, class Keep>
Dfa product(const Dfa& left, Right& right, Keep keep, Budget& budget) {
  assert(!keep(false, false));
  const bool needs_left = !keep(false, true);
  const bool needs_right = !keep(true, false);
  Dfa result(left.letters());
  PairNumbering pairs;
  pairs.insert(0, 0);
  for (State state = 0; state < pairs.size(); ++state) {
    budget.poll(left.letters());
    const auto [left_state, right_state] = pairs[state];
    result.set_accepting(state, keep(left.accepting(left_state), right.accepting(right_state)));
    for (Letter letter = 0; letter < left.letters(); ++letter) {
      const State left_next = left.next(left_state, letter);
      if (left_next == sink && needs_left) continue;
      const State right_next = right.next(right_state, letter);
      if (right_next == sink && (needs_right || left_next == sink)) continue;
      const auto [target, is_new] = pairs.insert(left_next, right_next);
      if (is_new) result.add_state();
      result.set_next(state, letter, target);
    }
  }
  return minimise(result, budget);
}

}  // namespace

Dfa all_words(std::size_t letters) {
  Dfa dfa(letters);
  dfa.set_accepting(0);
  for (Letter letter = 0; letter < letters; ++letter) dfa.set_next(0, letter, 0);
  return dfa;
}

Dfa words_up_to(std::size_t length, std::size_t letters) {
  Dfa dfa(letters, letters == 0 ? 1 : length + 1);
  for (State state = 0; state < dfa.size(); ++state) {
    dfa.set_accepting(state);
    for (Letter letter = 0; state < length && letter < letters; ++letter) {
      dfa.set_next(state, letter, state + 1);
    }
  }
  return dfa;
}

Dfa complement(const Dfa& dfa, Budget& budget) { return subtract(all_words(dfa.letters()), dfa, budget); }

Dfa unite(const Dfa& left, const Dfa& right, Budget& budget) {
  return product(left, right, std::logical_or(), budget);
}

Dfa intersect(const Dfa& left, const Dfa& right, Budget& budget) {
  return product(left, right, std::logical_and(), budget);
}

Dfa subtract(const Dfa& left, const Dfa& right, Budget& budget) {
  return product(left, right, only_left, budget);
}

Dfa intersect(const Dfa& left, const Nfa& right, Budget& budget) {
  Subsets subsets(right, budget);
  return product(left, subsets, std::logical_and(), budget);
}

Dfa subtract(const Dfa& left, const Nfa& right, Budget& budget) {
  Subsets subsets(right, budget);
  return product(left, subsets, only_left, budget);
}

}  // namespace haven::automata
