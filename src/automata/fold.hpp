#pragma once

#include <vector>

#include "automata/dfa.hpp"
#include "base/budget.hpp"

namespace haven::automata {

/// Guesses a language from its short words, by Trakhtenbrot and Barzdin's method: a prefix is merged into
/// the first earlier one whose remainders agree with its own, as far as both are known.
class Folding {
 public:
  /// Keeps references to `dfa` and `budget`.
  Folding(const Dfa& dfa, std::size_t max_horizon, Budget& budget);

  /// Looks only at words up to length `horizon`. If the language has a minimal automaton with n states, a
  /// horizon of 2n finds it.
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
