// Searches for words. "Shortest" always means the first by length and then by letter. Products are built
// on the fly, and only as far as the first hit.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "automata/nfa.hpp"
#include "base/budget.hpp"

namespace haven::automata {

/// How a breadth-first search reached each of its nodes; node 0 is the root.
class Trail {
 public:
  void add(State parent, Letter letter) { steps_.emplace_back(parent, letter); }

  [[nodiscard]] Word word_to(State node) const {
    Word word;
    for (; node != 0; node = steps_[node].first) word.push_back(steps_[node].second);
    std::ranges::reverse(word);
    return word;
  }

 private:
  std::vector<std::pair<State, Letter>> steps_ = {{0, 0}};
};

std::optional<Word> shortest_word(const Dfa& dfa, Budget& budget);

std::optional<Word> shortest_in_both(const Dfa& left, const Dfa& right, Budget& budget);
std::optional<Word> shortest_in_both(const Dfa& left, const Nfa& right, Budget& budget);

/// A shortest word of `left` that is not in `right`.
std::optional<Word> shortest_outside(const Dfa& left, const Dfa& right, Budget& budget);
std::optional<Word> shortest_outside(const Dfa& left, const Nfa& right, Budget& budget);

struct WordList {
  std::vector<Word> words;
  bool is_complete = false;
};

/// The `count` shortest words of a minimal automaton, or all if it has no more.
WordList first_words(const Dfa& minimal, std::size_t count, Budget& budget);

/// The length of the longest word of a minimal automaton, unless its language is infinite.
std::optional<std::size_t> longest_length(const Dfa& minimal);

/// For a minimal automaton.
inline bool is_empty(const Dfa& minimal) { return minimal.size() == 1 && !minimal.accepting(0); }

}  // namespace haven::automata
