#include "automata/fold.hpp"

#include <algorithm>

#include "base/numbering.hpp"

namespace haven::automata {

// The classes for each depth are those after that many rounds of Moore's minimisation algorithm.
Folding::Folding(const Dfa& dfa, std::size_t max_horizon, Budget& budget) : dfa_(dfa), budget_(budget) {
  std::vector<State> signature;
  for (std::size_t depth = 0, class_count = 0; depth <= max_horizon; ++depth) {
    SequenceNumbering<State> signatures;
    std::vector<State> level;
    for (State index = 0; index <= dfa.size(); ++index) {
      budget.poll(dfa.letters());
      const State state = index < dfa.size() ? index : sink;
      signature.assign(1, dfa.accepting(state) ? 1 : 0);
      for (Letter letter = 0; depth > 0 && letter < dfa.letters(); ++letter) {
        signature.push_back(class_of(dfa.next(state, letter), depth - 1));
      }
      level.push_back(signatures.insert(signature).number);
    }
    if (std::exchange(class_count, signatures.size()) == signatures.size()) break;
    classes_.push_back(std::move(level));
  }
}

State Folding::class_of(State state, std::size_t depth) const {
  return classes_[std::min(depth, classes_.size() - 1)][state == sink ? dfa_.size() : state];
}

Dfa Folding::fold(std::size_t horizon) const {
  Dfa folded(dfa_.letters());
  folded.set_accepting(0, dfa_.accepting(0));
  std::vector<State> originals = {0};  // For each state of `folded`, the state of `dfa_` that it stands for.
  std::vector<State> folded_of_class;
  for (std::size_t length = 1, level_begin = 0; length <= horizon && level_begin < folded.size(); ++length) {
    const std::size_t known = horizon - length;  // The longest suffix that fits within the horizon.
    const auto level_end = static_cast<State>(folded.size());
    budget_.poll(dfa_.size());
    folded_of_class.assign(dfa_.size() + 1, sink);
    for (State state = level_end; state-- > 0;) folded_of_class[class_of(originals[state], known)] = state;
    for (auto state = static_cast<State>(level_begin); state < level_end; ++state) {
      for (Letter letter = 0; letter < dfa_.letters(); ++letter) {
        const State original = dfa_.next(originals[state], letter);
        if (class_of(original, known) == class_of(sink, known)) continue;
        State& target = folded_of_class[class_of(original, known)];
        if (target == sink) {
          target = folded.add_state();
          folded.set_accepting(target, dfa_.accepting(original));
          originals.push_back(original);
        }
        folded.set_next(state, letter, target);
      }
    }
    level_begin = level_end;
  }
  return folded;
}

}  // namespace haven::automata
