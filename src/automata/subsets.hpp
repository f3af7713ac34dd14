#pragma once

#include <optional>
#include <vector>

#include "automata/nfa.hpp"
#include "base/budget.hpp"
#include "base/numbering.hpp"

namespace haven::automata {

/// The subset construction, on demand: it has `next` and `accepting` like a Dfa, but builds only the states
/// that are visited.
class Subsets {
 public:
  /// Keeps references to both arguments.
  Subsets(const Nfa& nfa, Budget& budget);

  State next(State state, Letter letter) {
    if (state != sink && !expanded_[state]) expand(state);
    return dfa_.next(state, letter);
  }
  [[nodiscard]] bool accepting(State state) const { return dfa_.accepting(state); }

  /// The whole automaton, unless it has more than `max_states`.
  std::optional<Dfa> complete(std::size_t max_states) &&;

 private:
  void expand(State state);
  /// The state for the ε-closure of `members`, which it uses as scratch space.
  State close(std::vector<State>& members);

  const Nfa& nfa_;
  Budget& budget_;
  Dfa dfa_;
  SequenceNumbering<State> subsets_;
  std::vector<bool> expanded_;
  std::vector<bool> in_closure_;
  std::vector<State> closure_;
  std::vector<std::vector<State>> targets_by_letter_;
};

/// The result is not minimal.
Dfa determinise(const Nfa& nfa, Budget& budget);

}  // namespace haven::automata
