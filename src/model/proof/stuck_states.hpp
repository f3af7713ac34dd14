#pragma once

#include "model/game.hpp"
#include "solvers/smt.hpp"

namespace haven::model {

/// A way to move, which is open at a state if some values of `arguments` satisfy `condition` there.
struct Option {
  Terms arguments;
  Term condition;
};

/// Looks for states at which no option is open: the checker's only question with a quantifier.
class StuckStates {
 public:
  /// Keeps references to `outer` and `budget`. `outer` has no formulas, and is left without any.
  StuckStates(solvers::Smt& outer, std::size_t variables, solvers::Tuning tuning, Budget& budget)
      : outer_(outer), variables_(variables), tuning_(std::move(tuning)), budget_(budget) {}

  std::optional<Values> find(const Term& states, std::vector<Option> options);

 private:
  /// An instance of an option that is open at `state`, if there is one.
  std::optional<Term> open_instance(const std::vector<Option>& options, const Values& state);

  solvers::Smt& outer_;
  std::optional<solvers::Smt> inner_;
  std::size_t variables_;
  solvers::Tuning tuning_;
  Budget& budget_;
};

}  // namespace haven::model
