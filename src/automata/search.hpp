// Searches for words. "Shortest" always means the first by length and then by letter. Products are built
// on the fly, and only until the first word is found.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "automata/nfa.hpp"
#include "base/budget.hpp"

namespace haven::automata {

/// For each node of a breadth-first search, the node and the letter by which it was reached. Node 0 is the
/// root.
class SearchTree {
 public:
  void add(State parent, Letter letter) { parents_.emplace_back(parent, letter); }

  [[nodiscard]] Word word_to(State node) const {
    Word word;
    for (; node != 0; node = parents_[node].first) word.push_back(parents_[node].second);
    std::ranges::reverse(word);
    return word;
  }

 private:
  std::vector<std::pair<State, Letter>> parents_ = {{0, 0}};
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

/// Whether a minimal automaton accepts no word.
inline bool is_empty(const Dfa& minimal) { return minimal.size() == 1 && !minimal.accepting(0); }

}  // namespace haven::automata
