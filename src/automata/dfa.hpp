// Deterministic automata, the form in which sets of words are kept.
//
// Letters are 0..letters()-1 and the initial state is 0. The table is dense, so a step is one look-up.
// A missing transition leads to `sink`, a rejecting state that is not stored but that `next` and
// `accepting` understand. `minimise` numbers states canonically: minimal automata are equal as values
// exactly when their languages are.
#pragma once

#include <cassert>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace haven::automata {

using Letter = std::uint32_t;
using State = std::uint32_t;
using Word = std::vector<Letter>;

constexpr State sink = std::numeric_limits<State>::max();

class Dfa {
 public:
  /// The empty language, with `states` rejecting states and no transition.
  explicit Dfa(std::size_t letters = 0, std::size_t states = 1)
      : letters_(letters), next_(letters * states, sink), accepting_(states, 0) {}

  [[nodiscard]] std::size_t letters() const { return letters_; }
  [[nodiscard]] std::size_t size() const { return accepting_.size(); }

  [[nodiscard]] State next(State state, Letter letter) const {
    return state == sink ? sink : next_[(state * letters_) + letter];
  }
  [[nodiscard]] bool accepting(State state) const { return state != sink && accepting_[state] != 0; }

  [[nodiscard]] bool accepts(std::span<const Letter> word) const {
    State state = 0;
    for (std::size_t i = 0; i < word.size() && state != sink; ++i) state = next(state, word[i]);
    return accepting(state);
  }

  State add_state() {
    next_.resize(next_.size() + letters_, sink);
    accepting_.push_back(0);
    return static_cast<State>(size() - 1);
  }
  void set_next(State state, Letter letter, State target) {
    assert(state < size() && letter < letters_);
    next_[(state * letters_) + letter] = target;
  }
  void set_accepting(State state, bool accepting = true) { accepting_[state] = accepting ? 1 : 0; }

  /// The state that `word` leads to, after adding the states that are missing. Grows a prefix tree.
  State add_path(std::span<const Letter> word) {
    State state = 0;
    for (const Letter letter : word) {
      if (next(state, letter) == sink) set_next(state, letter, add_state());
      state = next(state, letter);
    }
    return state;
  }

  bool operator==(const Dfa&) const = default;

 private:
  std::size_t letters_;
  std::vector<State> next_;
  std::vector<std::uint8_t> accepting_;
};

}  // namespace haven::automata
