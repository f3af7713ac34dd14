#include "words/engines/teacher.hpp"

#include "automata/minimise.hpp"
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/transducer.hpp"
#include "words/engines/lookahead.hpp"

namespace haven::words {
namespace {

/// More successors than this are left to their automaton.
constexpr std::size_t max_listed = 32;

Implication implication_for(const Escape& escape, Dfa successors, const Dfa& set, Budget& budget) {
  automata::WordList list = first_words(successors, max_listed, budget);
  if (!list.is_complete) {
    list.words.clear();
    if (!escape.is_forced) list.words.push_back(shortest_outside(successors, set, budget).value_or(Word()));
  }
  return {escape.word, !escape.is_forced, std::move(successors), std::move(list.words), list.is_complete};
}

/// Adds a counterexample to the sample and names its type; null if `set` wins.
const char* add_counterexample(const Game& game, const Dfa* guide, const Dfa& set, Sample& sample,
                               Budget& budget) {
  if (auto word = shortest_outside(game.initial, set, budget)) {
    sample.positive.push_back(std::move(*word));
    return "positive";
  }
  if (auto word = guide == nullptr ? shortest_outside(set, game.safe, budget) : std::nullopt) {
    sample.negative.push_back(std::move(*word));
    return "negative";
  }
  const std::optional<Escape> escape = find_escape(game, set, budget);
  if (!escape) return nullptr;
  Dfa successors = image(game.moves, escape->word, budget);
  if (guide != nullptr && escape->is_forced) successors = intersect(successors, *guide, budget);
  if (guide != nullptr && shortest_outside(successors, *guide, budget)) {
    sample.negative.push_back(escape->word);
    return "negative";
  }
  sample.implications.push_back(implication_for(*escape, std::move(successors), set, budget));
  return escape->is_forced ? "existential" : "universal";
}

}  // namespace

Certificate teach(const Game& game, const Dfa* guide, const Learner& learner, Budget& budget,
                  Statistics& stats) {
  Sample sample;
  sample.letters = game.alphabet.size();
  for (const char* counter : {"iterations", "positive", "negative", "existential", "universal"}) {
    stats.set(counter, 0);
  }
  for (Dfa conjecture(sample.letters);;) {
    budget.enforce();
    Dfa set = guide == nullptr ? minimise(conjecture, budget) : intersect(conjecture, *guide, budget);
    stats.add("iterations");
    stats.set("states", set.size());
    const char* type = add_counterexample(game, guide, set, sample, budget);
    if (type == nullptr) return WinningSet{std::move(set)};
    stats.add(type);
    auto answer = learner(sample);
    if (auto* refutation = std::get_if<Refutation>(&answer)) return std::move(*refutation);
    conjecture = std::get<Dfa>(std::move(answer));
  }
}

}  // namespace haven::words
