#include "sizes/engines/window.hpp"

#include "automata/sets.hpp"
#include "automata/transducer.hpp"
#include "words/engines/lookahead.hpp"

namespace haven::sizes {

WindowSolver::WindowSolver(const Game& game, std::size_t size, Budget& budget)
    : game_(game),
      size_(size),
      remaining_(intersect(game.words.safe, automata::words_up_to(size + 1, game.alphabet.size()), budget)) {
  refutation_.layers.push_back(complement(game.words.safe, budget));
}

Window WindowSolver::solve(Budget& budget) {
  for (Dfa smaller; (smaller = shrink(game_.words, remaining_, budget)) != remaining_; remaining_ = smaller)
    refutation_.layers.push_back(subtract(remaining_, smaller, budget));
  const Dfa states = intersect(game_.states, automata::words_up_to(size_ + 1, game_.alphabet.size()), budget);
  Window window = {size_, remaining_, subtract(states, remaining_, budget), refutation_};
  const SizeSet seen = game_.sizes & SizeSet::up_to(size_);
  const SizeSet guess =
      sizes_won(game_, 0, game_.attacker == 0 ? window.lost : window.kept, budget).extrapolated(seen);
  window.guessed = {game_.sizes & guess, game_.sizes - guess};
  return window;
}

std::optional<Dfa> reachable_part(const Game& game, const Dfa& set, std::size_t moves, Budget& budget) {
  const automata::Transducer backwards = inverse(game.words.moves);
  Dfa reached = intersect(set, game.words.initial, budget);
  for (; moves > 0; --moves) {
    Dfa more = unite(reached, intersect(set, preimage(backwards, reached, budget), budget), budget);
    if (more == reached) return reached;
    reached = std::move(more);
  }
  return std::nullopt;
}

}  // namespace haven::sizes
