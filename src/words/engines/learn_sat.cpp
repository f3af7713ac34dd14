// The engine `learn-sat`: the paper's first learner. It always conjectures a smallest automaton that is
// consistent with the sample, which it finds by trying one size after the other with a SAT solver.
//
// Each counterexample rules out the last conjecture and no winning set. There are finitely many automata of
// each size, so the loop ends with a smallest regular winning set if there is any.
#include <memory>

#include "base/log.hpp"
#include "base/text.hpp"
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
      log_detail(budget, "looking for a consistent automaton with {}", count_of(formula->states(), "state"));
    }
  };
}

Certificate learn_sat(const Game& game, Budget& budget, Statistics& stats) {
  return teach(game, nullptr, sat_learner(budget, stats), budget, stats);
}

}  // namespace haven::words
