#include "words/engines/sample.hpp"

#include <ranges>

#include "automata/search.hpp"

namespace haven::words {
namespace {

/// Whether no set that avoids the excluded words can have the successors that the implication asks for.
bool must_fail(const Implication& implication, const Dfa& excluded, Budget& budget) {
  if (!implication.lists_all) {
    return implication.is_universal ? shortest_in_both(implication.successors, excluded, budget).has_value()
                                    : !shortest_outside(implication.successors, excluded, budget);
  }
  const auto is_excluded = [&](const Word& word) { return excluded.accepts(word); };
  return implication.is_universal ? std::ranges::any_of(implication.listed, is_excluded)
                                  : std::ranges::all_of(implication.listed, is_excluded);
}

}  // namespace

Excluded excluded_words(const Sample& sample, Budget& budget) {
  Excluded excluded = {{}, Dfa(sample.letters)};
  const auto exclude = [&](const Word& word) {
    excluded.in_order.push_back(word);
    excluded.set.set_accepting(excluded.set.add_path(word));
  };
  std::ranges::for_each(sample.negative, exclude);
  for (bool grew = true; grew;) {
    grew = false;
    // Later implications tend to be about the successors of earlier ones, so going backwards needs fewer
    // passes.
    for (const Implication& implication : std::views::reverse(sample.implications)) {
      budget.poll(implication.word.size());
      if (excluded.set.accepts(implication.word) || !must_fail(implication, excluded.set, budget)) continue;
      exclude(implication.word);
      grew = true;
    }
  }
  return excluded;
}

std::optional<Refutation> contradiction(const Sample& sample, const Excluded& excluded) {
  for (const Word& word : sample.positive) {
    if (excluded.set.accepts(word)) return Refutation{word, {}, excluded.in_order};
  }
  return std::nullopt;
}

}  // namespace haven::words
