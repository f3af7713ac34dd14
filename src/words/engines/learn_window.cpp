// The engine `learn-window`: solves the game on short words, and generalises the answer.
//
// The words up to a length k form the window. The game on them is finite, so its attractor always closes.
// From the words that player 0 wins there, automata/fold.hpp guesses her whole winning region. If no guess is
// a winning set, k grows. This finds periodic regions, as in Nim, on which the attractor of the whole game
// never closes and the other learners need many counterexamples.
//
// A safe word outside the window counts as won by player 0. That can only favour her, so if she loses in the
// window, she loses the game.
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "words/engines/attractor.hpp"
#include "words/engines/engines.hpp"
#include "words/engines/window.hpp"

namespace haven::words {
namespace {

using Status = Attractor::Status;

/// A guess may hold a few lost words. It gets this many attractor rounds to remove them.
constexpr std::size_t repair_rounds = 3;
/// The window grows by one letter and by this fraction of its length.
constexpr std::size_t growth_divisor = 4;

}  // namespace

Certificate learn_window(const Game& game, Budget& budget, Statistics& stats) {
  const auto winning_part = [&](Dfa guess, std::size_t rounds) -> std::optional<WinningSet> {
    stats.add("iterations");
    const std::size_t states = guess.size();
    Attractor repair(game, std::move(guess), budget);
    const bool wins = repair.advance(rounds) == Status::closed;
    log_detail(budget, "a guess with {} {}", count_of(states, "state"),
               wins ? "contains a winning set" : "fails");
    if (!wins) return std::nullopt;
    stats.set("states", repair.remaining().size());
    return WinningSet{repair.remaining()};
  };
  for (std::size_t length = 2;; length += 1 + (length / growth_divisor)) {
    stats.set("window", length);
    log_detail(budget, "solving the words up to length {}", length);
    const Dfa window = automata::words_up_to(length, game.alphabet.size());
    const Game finite = restrict_to(window, game, budget);
    Attractor attractor(finite, finite.safe, budget);
    if (attractor.advance() == Status::lost) return refute(finite, attractor, budget);
    for (Dfa& guess : generalisations(attractor.remaining(), length, game.safe, budget)) {
      if (auto set = winning_part(std::move(guess), 1 + repair_rounds)) return std::move(*set);
    }
    // With finitely many initial words, player 0 may win without leaving the window, though no guess is
    // right.
    if (auto set = winning_part(intersect(attractor.remaining(), window, budget), length)) {
      return std::move(*set);
    }
  }
}

}  // namespace haven::words
