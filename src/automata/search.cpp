#include "automata/search.hpp"

#include "automata/subsets.hpp"
#include "base/numbering.hpp"

namespace haven::automata {
namespace {

/// A shortest word of `left` that is in `right` if `in_right`, and otherwise outside it.
template <class Right>
std::optional<Word> shortest(const Dfa& left, Right& right, bool in_right, Budget& budget) {
  PairNumbering pairs;
  SearchTree tree;
  pairs.insert(0, 0);
  for (State node = 0; node < pairs.size(); ++node) {
    budget.poll(left.letters());
    const auto [left_state, right_state] = pairs[node];
    if (left.accepting(left_state) && right.accepting(right_state) == in_right) return tree.word_to(node);
    for (Letter letter = 0; letter < left.letters(); ++letter) {
      const State left_next = left.next(left_state, letter);
      if (left_next == sink) continue;
      const State right_next = right.next(right_state, letter);
      if (right_next == sink && in_right) continue;
      if (pairs.insert(left_next, right_next).is_new) tree.add(node, letter);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Word> shortest_word(const Dfa& dfa, Budget& budget) { return shortest(dfa, dfa, true, budget); }

std::optional<Word> shortest_in_both(const Dfa& left, const Dfa& right, Budget& budget) {
  return shortest(left, right, true, budget);
}

std::optional<Word> shortest_in_both(const Dfa& left, const Nfa& right, Budget& budget) {
  Subsets subsets(right, budget);
  return shortest(left, subsets, true, budget);
}

std::optional<Word> shortest_outside(const Dfa& left, const Dfa& right, Budget& budget) {
  return shortest(left, right, false, budget);
}

std::optional<Word> shortest_outside(const Dfa& left, const Nfa& right, Budget& budget) {
  Subsets subsets(right, budget);
  return shortest(left, subsets, false, budget);
}

// A breadth-first walk over prefixes. In a minimal automaton every state leads to an accepted word. So once
// `count` + 1 prefixes have reached a state, each later one has that many words before its own, and can be
// dropped. That keeps the walk polynomial.
WordList first_words(const Dfa& minimal, std::size_t count, Budget& budget) {
  WordList list;
  SearchTree tree;
  std::vector<State> states = {0};
  std::vector<std::size_t> visits(minimal.size(), 0);
  for (State node = 0; node < states.size(); ++node) {
    budget.poll(minimal.letters());
    if (minimal.accepting(states[node])) {
      if (list.words.size() == count) return list;
      list.words.push_back(tree.word_to(node));
      budget.poll(list.words.back().size());
    }
    for (Letter letter = 0; letter < minimal.letters(); ++letter) {
      const State target = minimal.next(states[node], letter);
      if (target == sink || visits[target]++ > count) continue;
      states.push_back(target);
      tree.add(node, letter);
    }
  }
  list.is_complete = true;
  return list;
}

// Sorts the states topologically, by Kahn's algorithm. If some are left over, they lie on or behind a cycle,
// and the language is infinite. Otherwise the state that is sorted last ends the longest path.
std::optional<std::size_t> longest_length(const Dfa& minimal) {
  std::vector<std::size_t> incoming(minimal.size(), 0);
  for (State state = 0; state < minimal.size(); ++state) {
    for (Letter letter = 0; letter < minimal.letters(); ++letter) {
      if (const State target = minimal.next(state, letter); target != sink) ++incoming[target];
    }
  }
  if (incoming[0] != 0) return std::nullopt;
  std::vector<std::pair<State, std::size_t>> sorted = {{0, 0}};
  for (std::size_t done = 0; done < sorted.size(); ++done) {
    const auto [state, depth] = sorted[done];
    for (Letter letter = 0; letter < minimal.letters(); ++letter) {
      const State target = minimal.next(state, letter);
      if (target != sink && --incoming[target] == 0) sorted.emplace_back(target, depth + 1);
    }
  }
  return sorted.size() == minimal.size() ? std::optional(sorted.back().second) : std::nullopt;
}

}  // namespace haven::automata
