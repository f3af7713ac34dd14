// Guesses a whole language from its short words, by the method of Trakhtenbrot and Barzdin.
//
// Suppose that we know the words up to some length, the horizon. Two prefixes lead to the same state of the
// minimal automaton if the same suffixes complete them to words. We can compare only the suffixes that fit
// within the horizon, and merge a prefix into the first earlier one that agrees with it on those. In an
// automaton with n states, prefixes shorter than n reach all states, and suffixes shorter than n tell them
// apart. So the guess is right once the horizon is 2n.
#pragma once

#include <vector>

#include "automata/dfa.hpp"
#include "base/budget.hpp"

namespace haven::automata {

class Folding {
 public:
  /// Keeps references to `dfa` and `budget`.
  Folding(const Dfa& dfa, std::size_t max_horizon, Budget& budget);

  /// The guess from the words of `dfa` up to the length `horizon`.
  [[nodiscard]] Dfa fold(std::size_t horizon) const;

 private:
  /// Equal for two states, the sink included, if they accept the same words up to length `depth`.
  [[nodiscard]] State class_of(State state, std::size_t depth) const;

  const Dfa& dfa_;
  Budget& budget_;
  /// By depth, then by state, with the sink last. Deeper levels equal the last one.
  std::vector<std::vector<State>> classes_;
};

}  // namespace haven::automata
