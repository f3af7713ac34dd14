#include "model/strategy/lifting.hpp"

#include "model/proof/checker.hpp"
#include "solvers/smt.hpp"
#include "terms/evaluate.hpp"
#include "terms/rewrite.hpp"

namespace haven::model {
namespace {

Values representative_of(const Reduction& reduction, const Values& state) {
  terms::Evaluator value(state);
  Values representative;
  for (const Term& term : reduction.representative) representative.push_back(value(term));
  return representative;
}

/// The states whose representatives are in `set`.
Term represented_in(const Reduction& reduction, const Term& set) {
  return terms::Substitution(reduction.original.state, reduction.representative)(set);
}

}  // namespace

Term lifted_invariant(const Reduction& reduction, const Term& invariant, Budget& budget) {
  const Game& original = reduction.original;
  Term set =
      terms::any_of({reduction.plainly_won, represented_in(reduction, invariant),
                     terms::Substitution(original.state, reduction.initial_representative)(invariant)});
  if (const auto flaw = find_flaw(original, Certificate{0, Invariant{set}}, budget)) {
    throw GaveUp("the strategy failed the check on the unreduced game, which is a fault in haven: " + *flaw);
  }
  return set;
}

Strategy lifted(const Reduction& reduction, const Strategy& reduced, Budget& budget) {
  const Game& original = reduction.original;
  Strategy result = reduced;
  result.start.resize(original.state.size());
  if (!holds(original.initial, result.start)) {
    result.start = solvers::Smt(original.variables.size(), budget).find(original.initial).value_or(Values());
  }
  result.covers = [&reduction, reduced](const Values& state) {
    if (holds(reduction.plainly_won, state)) return reduced.winner == 0;
    return reduced.covers(representative_of(reduction, state));
  };
  result.next_set = [&reduction, inner = reduced](const Values& state) {
    if (holds(reduction.plainly_won, state)) {
      return holds(reduction.original.player1_moves, state) ? reduction.plainly_won : reduction.won_for_good;
    }
    const Term next = represented_in(reduction, inner.next_set(representative_of(reduction, state)));
    return inner.winner == 0 ? next | reduction.plainly_won : next;
  };
  return result;
}

Game reduced_from(const Game& game, const Values& state) {
  Reduction reduction = *game.reduction;
  reduction.original.initial = only(game, state) & game.domain;
  reduction.initial_representative = reduction.representative;
  Game result = game;
  result.initial = only(game, representative_of(reduction, state)) & game.domain;
  result.reduction = std::make_shared<const Reduction>(std::move(reduction));
  return result;
}

}  // namespace haven::model
