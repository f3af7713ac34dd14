#include "words/engines/attractor.hpp"

#include <cassert>

#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "words/engines/lookahead.hpp"

namespace haven::words {

Attractor::Attractor(const Game& game, Dfa set, Budget& budget)
    : game_(game), budget_(budget), remaining_(std::move(set)) {
  check_initial_words();
}

Attractor::Status Attractor::advance(std::size_t rounds) {
  for (; rounds > 0 && status_ == Status::open; --rounds) {
    Dfa smaller = shrink(game_, remaining_, budget_);
    ++rounds_;
    if (smaller == remaining_) return status_ = Status::closed;
    remaining_ = std::move(smaller);
    check_initial_words();
  }
  return status_;
}

void Attractor::check_initial_words() {
  if (shortest_outside(game_.initial, remaining_, budget_)) status_ = Status::lost;
}

std::vector<Dfa> attractor_layers(const Game& game, std::size_t rounds, Budget& budget) {
  std::vector<Dfa> layers = {complement(game.safe, budget)};
  for (Dfa remaining = game.safe; layers.size() <= rounds;) {
    Dfa smaller = shrink(game, remaining, budget);
    layers.push_back(subtract(remaining, smaller, budget));
    remaining = std::move(smaller);
  }
  return layers;
}

Refutation refute(const Game& game, const Attractor& attractor, Budget& budget) {
  const std::optional<Word> start = shortest_outside(game.initial, attractor.remaining(), budget);
  assert(start.has_value());
  return {start.value_or(Word()), attractor_layers(game, attractor.rounds(), budget), {}};
}

}  // namespace haven::words
