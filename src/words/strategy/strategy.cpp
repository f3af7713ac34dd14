#include "words/strategy/strategy.hpp"

#include "automata/search.hpp"
#include "automata/transducer.hpp"

namespace haven::words {

bool covers(const Certificate& certificate, std::span<const Letter> word) {
  if (const auto* set = std::get_if<WinningSet>(&certificate)) return set->words.accepts(word);
  const auto& refutation = std::get<Refutation>(certificate);
  return std::ranges::any_of(refutation.layers, [&](const Dfa& layer) { return layer.accepts(word); }) ||
         std::ranges::any_of(refutation.lost_words,
                             [&](const Word& lost) { return std::ranges::equal(lost, word); });
}

std::optional<Word> winning_successor(const Game& game, const Certificate& certificate, const Word& word,
                                      Budget& budget) {
  const Dfa successors = image(game.moves, word, budget);
  if (const auto* set = std::get_if<WinningSet>(&certificate)) {
    return shortest_in_both(successors, set->words, budget);
  }
  const auto& refutation = std::get<Refutation>(certificate);
  for (const Dfa& layer : refutation.layers) {
    if (layer.accepts(word)) return std::nullopt;
    if (auto next = shortest_in_both(successors, layer, budget)) return next;
  }
  for (const Word& lost : refutation.lost_words) {
    if (lost == word) break;
    if (successors.accepts(lost)) return lost;
  }
  return std::nullopt;
}

}  // namespace haven::words
