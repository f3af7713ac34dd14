// The engine `ranking`: wins of player 1 whose length has no bound.
//
// It solves the game on short words, as `learn-window` does. Then it tries simple ranks, such as the length
// of a word or the number of times that it has one letter. The short words on which a rank falls are
// generalised, and the descent is proved for all of those. A few rounds of the attractor lead on from there,
// as when player 0 first picks a number and he then counts it down.
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "base/log.hpp"
#include "words/engines/attractor.hpp"
#include "words/engines/engines.hpp"
#include "words/engines/lost_words.hpp"
#include "words/engines/window.hpp"

namespace haven::words {
namespace {

std::vector<std::vector<int>> letter_weights(std::size_t letters) {
  constexpr std::size_t max_single_letters = 32;
  std::vector<std::vector<int>> weights = {std::vector(letters, 1)};
  for (std::size_t letter = 0; letter < std::min(letters, max_single_letters); ++letter) {
    for (const int others : {0, 1}) weights.emplace_back(letters, others)[letter] = 1 - others;
  }
  return weights;
}

}  // namespace

Certificate prove_by_ranking(const Game& game, Budget& budget, Statistics& stats) {
  constexpr std::size_t rounds_between_descents = 3;
  constexpr std::size_t first_length = 6;
  if (game.alphabet.size() == 0) return unroll_attractor(game, budget, stats);
  const std::vector<Ranking> rankings = rankings_by(letter_weights(game.alphabet.size()));
  LostWords lost(game, budget);
  const auto attract = [&]() -> std::optional<Certificate> {
    for (std::size_t round = 0; round <= rounds_between_descents; ++round) {
      if (auto start = shortest_outside(game.initial, lost.remaining(), budget))
        return Refutation{std::move(*start), lost.proof().layers, {}, lost.proof().rankings};
      if (round < rounds_between_descents && !lost.attract(budget)) return WinningSet{lost.remaining()};
    }
    return std::nullopt;
  };
  for (std::size_t length = first_length;; length += length / 2) {
    stats.add("iterations");
    if (auto answer = attract()) return std::move(*answer);
    const Dfa window = automata::words_up_to(length, game.alphabet.size());
    Game finite = restrict_to(window, game, budget);
    finite.initial = Dfa(game.alphabet.size());
    Attractor attractor(finite, lost.remaining(), budget);
    attractor.advance();
    const Dfa short_words = subtract(window, attractor.remaining(), budget);
    for (const Ranking& ranking : rankings) {
      if (!shortest_in_both(short_words, lost.remaining(), budget)) break;
      if (!lost.descend(ranking, RankedMoves(game, ranking, budget), short_words, length, game.safe, budget))
        continue;
      stats.add("descents");
      log_detail(budget, "a rank falls every {} moves, as seen on the words up to length {}", ranking.moves,
                 length);
      if (auto answer = attract()) return std::move(*answer);
    }
  }
}

}  // namespace haven::words
