#include "words/strategy/strategy.hpp"

#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/transducer.hpp"
#include "words/proof/descent.hpp"

namespace haven::words {

namespace {

std::optional<Word> descend(const Game& game, const Refutation& refutation, std::size_t layer,
                            const Word& word, Budget& budget) {
  Dfa lost(game.alphabet.size());
  for (const Dfa& earlier : std::span(refutation.layers).first(layer)) lost = unite(lost, earlier, budget);
  const Ranking& ranking = refutation.rankings.at(layer);
  const RankedMoves moves(game, ranking, budget);
  return Descent(game, ranking, moves, refutation.layers[layer], std::move(lost), budget).successor(word);
}

}  // namespace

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
  for (std::size_t index = 0; index < refutation.layers.size(); ++index) {
    const Dfa& layer = refutation.layers[index];
    if (layer.accepts(word)) {
      return refutation.rankings.contains(index) ? descend(game, refutation, index, word, budget)
                                                 : std::nullopt;
    }
    if (auto next = shortest_in_both(successors, layer, budget)) return next;
  }
  for (const Word& lost : refutation.lost_words) {
    if (lost == word) break;
    if (successors.accepts(lost)) return lost;
  }
  return std::nullopt;
}

}  // namespace haven::words
