#include "words/strategy/explain.hpp"

#include <fmt/core.h>

#include "automata/search.hpp"
#include "automata/transducer.hpp"
#include "base/text.hpp"
#include "words/strategy/strategy.hpp"

namespace haven::words {
namespace {

/// A descent can take exponentially many moves.
constexpr std::size_t max_descending_moves = 100;

std::string describe(const Game& game, const WinningSet& set, Budget& budget) {
  constexpr std::size_t examples = 4;
  if (is_empty(set.words)) return "There is no initial word, so the empty set wins.\n";
  const automata::WordList shortest = first_words(set.words, examples, budget);
  std::vector<std::string> shown;
  shown.reserve(examples + 1);
  for (const Word& word : shortest.words) shown.push_back(spell(game.alphabet, word));
  if (!shortest.is_complete) shown.emplace_back("...");
  return fmt::format("She can stay for ever in {} set of safe words, given by an automaton with {}:\n  {}\n",
                     longest_length(set.words) ? "a finite" : "an infinite",
                     count_of(set.words.size(), "state"), join(shown));
}

/// Makes one move of the play. `rank` is the position of `word` in the refutation's list, layers first. The
/// move goes to the successor with the highest smaller rank, so player 0 holds out as long as the refutation
/// allows. Returns false if there is no such successor.
bool advance(const Game& game, const Refutation& refutation, Word& word, std::size_t& rank, Budget& budget) {
  const Dfa successors = image(game.moves, word, budget);
  while (rank-- > 0) {
    budget.poll();
    if (rank >= refutation.layers.size()) {
      word = refutation.lost_words[rank - refutation.layers.size()];
      if (successors.accepts(word)) return true;
    } else if (auto found = shortest_in_both(successors, refutation.layers[rank], budget)) {
      word = std::move(*found);
      return true;
    }
  }
  return false;
}

std::size_t rank_of(const Word& word, const Refutation& refutation) {
  const auto layer =
      std::ranges::find_if(refutation.layers, [&](const Dfa& set) { return set.accepts(word); });
  if (layer != refutation.layers.end()) return static_cast<std::size_t>(layer - refutation.layers.begin());
  const auto entry = std::ranges::find(refutation.lost_words, word);
  return refutation.layers.size() + static_cast<std::size_t>(entry - refutation.lost_words.begin());
}

std::string describe(const Game& game, const Refutation& refutation, Budget& budget) {
  const std::vector<Word> play = losing_play(game, refutation, budget);
  std::vector<std::string> steps;
  for (const Word& word : play) {
    const char* remark = game.player1.accepts(word) ? "player 1 moves" : "player 0 moves";
    if (&word == &play.back())
      remark = is_empty(image(game.moves, word, budget)) ? "player 0 cannot move" : "and so on";
    if (!game.safe.accepts(word)) remark = "unsafe";
    steps.push_back(fmt::format("{}  ({})", spell(game.alphabet, word), remark));
  }
  return "Whatever player 0 does, she loses. One such play:\n" + list_steps(steps) +
         (refutation.rankings.empty()
              ? ""
              : "However long she draws it out, he can keep lowering a rank, which the certificate gives.\n");
}

}  // namespace

std::vector<Word> losing_play(const Game& game, const Refutation& refutation, Budget& budget) {
  Word word = refutation.start;
  std::vector<Word> play = {word};
  std::size_t rank = rank_of(word, refutation);
  const Certificate certificate = refutation.rankings.empty() ? Certificate() : refutation;
  const auto goes_on = [&] {
    if (!refutation.rankings.contains(rank)) return advance(game, refutation, word, rank, budget);
    auto next =
        game.player1.accepts(word) ? winning_successor(game, certificate, word, budget) : std::nullopt;
    if (!next) next = shortest_word(image(game.moves, word, budget), budget);
    if (!next || play.size() == max_descending_moves) return false;
    word = std::move(*next);
    rank = rank_of(word, refutation);
    return true;
  };
  while (game.safe.accepts(word) && goes_on()) play.push_back(word);
  return play;
}

std::string explain(const Game& game, const Certificate& certificate, Budget& budget) {
  return std::visit([&](const auto& proof) { return describe(game, proof, budget); }, certificate);
}

}  // namespace haven::words
