#include "words/engines/teacher.hpp"

#include "automata/minimise.hpp"
#include "automata/search.hpp"
#include "automata/sets.hpp"
#include "automata/transducer.hpp"
#include "base/log.hpp"
#include "base/text.hpp"
#include "words/engines/lookahead.hpp"

namespace haven::words {
namespace {

/// An implication lists up to this many successors. If there are more, the learners work with their
/// automaton.
constexpr std::size_t max_listed = 32;

Implication implication_for(const Violation& violation, Dfa successors, const Dfa& set, Budget& budget) {
  automata::WordList list = first_words(successors, max_listed, budget);
  if (!list.is_complete) {
    list.words.clear();
    if (!violation.is_existential)
      list.words.push_back(shortest_outside(successors, set, budget).value_or(Word()));
  }
  return {violation.word, !violation.is_existential, std::move(successors), std::move(list.words),
          list.is_complete};
}

struct Counterexample {
  /// As the statistics name it.
  const char* type;
  Word word;
};

/// Finds a counterexample and adds it to the sample. Nothing if `set` wins.
std::optional<Counterexample> add_counterexample(const Game& game, const Dfa* upper_bound, const Dfa& set,
                                                 Sample& sample, Budget& budget) {
  if (auto word = shortest_outside(game.initial, set, budget)) {
    return Counterexample{"positive", sample.positive.emplace_back(std::move(*word))};
  }
  if (auto word = upper_bound == nullptr ? shortest_outside(set, game.safe, budget) : std::nullopt) {
    return Counterexample{"negative", sample.negative.emplace_back(std::move(*word))};
  }
  const std::optional<Violation> violation = find_violation(game, set, budget);
  if (!violation) return std::nullopt;
  Dfa successors = image(game.moves, violation->word, budget);
  // Successors outside the upper bound are lost. They are of no use to player 0, and player 1 wins by one.
  if (upper_bound != nullptr && violation->is_existential)
    successors = intersect(successors, *upper_bound, budget);
  if (upper_bound != nullptr && shortest_outside(successors, *upper_bound, budget)) {
    return Counterexample{"negative", sample.negative.emplace_back(violation->word)};
  }
  sample.implications.push_back(implication_for(*violation, std::move(successors), set, budget));
  return Counterexample{violation->is_existential ? "existential" : "universal", violation->word};
}

void log_iteration(const Game& game, std::size_t iteration, const Dfa& conjecture,
                   const std::optional<Counterexample>& counterexample, const Budget& budget) {
  if (!logs_details(budget)) return;
  log_detail(budget, "conjecture {}, with {}: {}", iteration, count_of(conjecture.size(), "state"),
             counterexample ? fmt::format("{} counterexample {}", counterexample->type,
                                          quote(spell(game.alphabet, counterexample->word)))
                            : "it wins");
}

}  // namespace

Certificate teach(const Game& game, const Dfa* upper_bound, const Learner& learner, Budget& budget,
                  Statistics& stats) {
  Sample sample;
  sample.letters = game.alphabet.size();
  for (const char* counter : {"iterations", "positive", "negative", "existential", "universal"}) {
    stats.set(counter, 0);
  }
  Dfa conjecture(sample.letters);
  for (std::size_t iteration = 1;; ++iteration) {
    budget.enforce();
    Dfa set =
        upper_bound == nullptr ? minimise(conjecture, budget) : intersect(conjecture, *upper_bound, budget);
    stats.set("iterations", iteration);
    stats.set("states", set.size());
    const auto counterexample = add_counterexample(game, upper_bound, set, sample, budget);
    log_iteration(game, iteration, set, counterexample, budget);
    if (!counterexample) return WinningSet{std::move(set)};
    stats.add(counterexample->type);
    auto answer = learner(sample);
    if (auto* refutation = std::get_if<Refutation>(&answer)) {
      log_detail(budget, "the counterexamples contradict each other, so player 1 wins");
      return std::move(*refutation);
    }
    conjecture = std::get<Dfa>(std::move(answer));
  }
}

}  // namespace haven::words
