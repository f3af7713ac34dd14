#include "words/engines/window.hpp"

#include "automata/fold.hpp"
#include "automata/sets.hpp"

namespace haven::words {

Game restrict_to(const Dfa& window, const Game& game, Budget& budget) {
  return {game.alphabet,
          game.initial,
          game.safe,
          intersect(game.player0, window, budget),
          intersect(game.player1, window, budget),
          game.moves};
}

std::vector<Dfa> generalisations(const Dfa& short_words, std::size_t length, const Dfa& within,
                                 Budget& budget) {
  const automata::Folding folding(short_words, length, budget);
  std::vector<Dfa> distinct;
  for (const std::size_t horizon : {length, length - 1, length - 2, length * 3 / 4, length / 2}) {
    Dfa guess = intersect(folding.fold(horizon), within, budget);
    if (std::ranges::find(distinct, guess) == distinct.end()) distinct.push_back(std::move(guess));
  }
  return distinct;
}

}  // namespace haven::words
