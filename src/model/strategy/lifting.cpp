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

/// Copies the first tests on digits with their numbers put through `change`, and returns the new flags.
Terms changed_flags(Policy& policy, std::size_t count, terms::Substitution change) {
  Terms flags;
  for (std::size_t index = 0; index < count; ++index) {
    terms::DigitTest test = policy.tests[index];
    std::ranges::transform(test.numbers, test.numbers.begin(), std::ref(change));
    flags.push_back(test.flag = policy.add_variable(Sort::boolean));
    policy.tests.push_back(std::move(test));
  }
  return flags;
}

}  // namespace

Policy lifted(const Reduction& reduction, Policy policy, Budget& budget) {
  if (reduction.original.goal == Goal::safety && policy.tests.empty()) {
    const Term set = lifted_invariant(reduction, policy.region, budget);
    policy.stay_in(set, policy.afterwards(set));
    return policy;
  }
  const std::size_t tests = policy.tests.size();
  Terms named = policy.state;
  named.insert(named.end(), policy.next.begin(), policy.next.end());
  for (const terms::DigitTest& test : policy.tests) named.push_back(test.flag);
  const auto seen_as = [&](Terms view) {
    for (const Term& term : reduction.representative) view.push_back(policy.afterwards(term));
    const Terms both(named.begin(), named.begin() + std::ssize(view));
    std::ranges::copy(changed_flags(policy, tests, {both, view}), std::back_inserter(view));
    return terms::Substitution(named, view);
  };
  terms::Substitution usual = seen_as(reduction.representative);
  terms::Substitution at_start = seen_as(reduction.initial_representative);
  // The proof need not cover the usual representative of an initial state.
  const Term starts =
      terms::all_of({reduction.original.initial, !usual(policy.region),
                     policy.memory.empty() ? Term() : equal(policy.memory[0], terms::constant(0))});
  const auto lift = [&](const Term& term) { return choose(starts, at_start(term), usual(term)); };
  const Term stays_plain = policy.afterwards(reduction.plainly_won);
  policy.progress = choose(reduction.plainly_won, policy.afterwards(reduction.won_for_good),
                           stays_plain | lift(policy.progress));
  policy.safe = terms::any_of({stays_plain, policy.progress, (!reduction.plainly_won) & lift(policy.safe)});
  policy.region = reduction.plainly_won | lift(policy.region);
  std::ranges::transform(policy.update, policy.update.begin(), lift);
  return policy;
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
