// The engine `learn-sat`: the paper's algorithm. Every winning set is consistent with every sample, and
// there are finitely many automata of each size, so it finds a smallest regular winning set if one exists.
#include <memory>

#include "words/engines/dfa_formula.hpp"
#include "words/engines/engines.hpp"
#include "words/engines/sat_learner.hpp"

namespace haven::words {

Learner sat_learner(Budget& budget, Statistics& stats) {
  return [&budget, &stats, formula = std::shared_ptr<DfaFormula>()](
             const Sample& sample) mutable -> std::variant<Dfa, Refutation> {
    while (true) {
      if (auto conjecture = formula ? formula->solve(sample) : std::nullopt) return std::move(*conjecture);
      if (auto refutation = contradiction(sample, excluded_words(sample, budget))) {
        return std::move(*refutation);
      }
      formula = std::make_shared<DfaFormula>(sample.letters, formula ? formula->states() + 1 : 1, budget);
      stats.set("learner_states", formula->states());
    }
  };
}

Certificate learn_sat(const Game& game, Budget& budget, Statistics& stats) {
  return teach(game, nullptr, sat_learner(budget, stats), budget, stats);
}

}  // namespace haven::words
