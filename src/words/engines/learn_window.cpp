// The engine `learn-window`. The game on words up to length k is finite, so its attractor closes. The
// answer is folded into a guess at the whole winning region, the guess is judged, and k grows. This finds
// periodic regions, on which the attractor never closes and the learners need many counterexamples.
//
// Longer words count as won by player 0 if they are safe. So what is lost in the window is lost in the game.
#include "automata/fold.hpp"
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "words/engines/attractor.hpp"
#include "words/engines/engines.hpp"

namespace haven::words {
namespace {

using Status = Attractor::Status;

/// A guess that is wrong on a few words only is mended by this many attractor rounds.
constexpr std::size_t mending_rounds = 3;

/// Longer words are nobody's. Every certificate of player 1 for this game is one for `game`.
Game restrict_to(const Dfa& window, const Game& game, Budget& budget) {
  return {game.alphabet,
          game.initial,
          game.safe,
          intersect(game.player0, window, budget),
          intersect(game.player1, window, budget),
          game.moves};
}

/// Near the window's edge, moves that lengthen a word distort the answer; nearer horizons leave that out.
std::vector<Dfa> guesses(const Game& game, const Dfa& answer, std::size_t length, Budget& budget) {
  const automata::Folding folding(answer, length, budget);
  std::vector<Dfa> distinct;
  for (const std::size_t horizon : {length, length - 1, length - 2, length * 3 / 4, length / 2}) {
    Dfa guess = intersect(folding.fold(horizon), game.safe, budget);
    if (std::ranges::find(distinct, guess) == distinct.end()) distinct.push_back(std::move(guess));
  }
  return distinct;
}

}  // namespace

Certificate learn_window(const Game& game, Budget& budget, Statistics& stats) {
  const auto winning_part = [&](Dfa guess, std::size_t rounds) -> std::optional<WinningSet> {
    stats.add("iterations");
    Attractor judge(game, std::move(guess), budget);
    if (judge.advance(rounds) != Status::closed) return std::nullopt;
    stats.set("states", judge.remaining().size());
    return WinningSet{judge.remaining()};
  };
  for (std::size_t length = 2;; length += 1 + (length / 4)) {
    stats.set("window", length);
    const Dfa window = automata::words_up_to(length, game.alphabet.size());
    const Game finite = restrict_to(window, game, budget);
    Attractor attractor(finite, finite.safe, budget);
    if (attractor.advance() == Status::lost) return refute(finite, attractor, budget);
    for (Dfa& guess : guesses(game, attractor.remaining(), length, budget)) {
      if (auto set = winning_part(std::move(guess), 1 + mending_rounds)) return std::move(*set);
    }
    // With finitely many initial words, she may win without leaving the window, though no guess is right.
    if (auto set = winning_part(intersect(attractor.remaining(), window, budget), length)) {
      return std::move(*set);
    }
  }
}

}  // namespace haven::words
