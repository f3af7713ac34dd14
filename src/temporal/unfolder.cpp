#include "temporal/unfolder.hpp"

#include <algorithm>

namespace haven::temporal {

Unfolding Unfolder::unfold(const Obligation& obligation) {
  Clauses clauses(1);
  for (const std::uint32_t number : obligation) clauses = either(clauses, now(Formula(formula(number))));
  return gather(clauses);
}

const Unfolder::Clauses& Unfolder::now(const Formula& formula) {
  if (const auto found = now_.find(formula); found != now_.end()) return found->second;
  return now_.emplace(formula, compute(formula)).first->second;
}

const Unfolder::Clauses& Unfolder::later(const Formula& formula) {
  if (const auto found = later_.find(formula); found != later_.end()) return found->second;
  if (is_junction(formula)) return later_.emplace(formula, combine(formula, &Unfolder::later)).first->second;
  formulas_.push_back(formula);
  const auto number = static_cast<std::uint32_t>(formulas_.size() - 1);
  return later_.emplace(formula, Clauses{{{}, {number}}}).first->second;
}

// The operands are unfolded in order, so that the numbers do not depend on the compiler.
Unfolder::Clauses Unfolder::compute(const Formula& formula) {
  const Formulas& operands = formula->operands;
  if (formula->op == Op::condition) return clauses_of(formula->condition);
  if (formula->op == Op::next) return later(operands[0]);
  if (is_junction(formula)) return combine(formula, &Unfolder::now);
  const Clauses& first = now(operands[0]);
  if (formula->op == Op::within)
    return either(first, later(eventually_within(formula->steps - 1, operands[0])));
  if (formula->op == Op::throughout) return both(first, later(throughout(formula->steps - 1, operands[0])));
  const Clauses goes_on = both(first, later(formula));
  return either(now(operands[1]), goes_on);
}

Unfolder::Clauses Unfolder::clauses_of(const Term& condition) {
  if (is_true(condition) || is_false(condition)) return Clauses(is_true(condition) ? 0 : 1);
  if (!condition_numbers_.contains(condition)) {
    for (const Term& literal : {condition, !condition}) {
      condition_numbers_.emplace(literal, conditions_.size());
      conditions_.push_back(literal);
    }
  }
  return {{{condition_numbers_.at(condition)}, {}}};
}

Unfolder::Clauses Unfolder::combine(const Formula& junction,
                                    const Clauses& (Unfolder::*part)(const Formula&)) {
  const bool is_and = junction->op == Op::conjunction;
  Clauses clauses(is_and ? 0 : 1);
  for (const Formula& operand : junction->operands) {
    const Clauses& more = (this->*part)(operand);
    clauses = is_and ? both(std::move(clauses), more) : either(clauses, more);
  }
  return clauses;
}

void Unfolder::add(Clauses& clauses, Clause clause) {
  constexpr std::size_t max_steps = 30'000'000;
  const std::size_t steps = 8 + clauses.size();
  budget_.poll(steps);
  steps_ += steps;
  if (steps_ > max_steps) throw TooLarge("the formula unfolds into too many cases");
  const auto are_opposite = [](std::uint32_t first, std::uint32_t second) { return (first ^ 1U) == second; };
  const auto implies = [](const Clause& shorter, const Clause& longer) {
    return std::ranges::includes(longer.obligation, shorter.obligation) &&
           std::ranges::includes(longer.conditions, shorter.conditions);
  };
  if (std::ranges::adjacent_find(clause.conditions, are_opposite) != clause.conditions.end() ||
      std::ranges::any_of(clauses, [&](const Clause& other) { return implies(other, clause); })) {
    return;
  }
  std::erase_if(clauses, [&](const Clause& other) { return implies(clause, other); });
  clauses.push_back(std::move(clause));
}

Unfolder::Clauses Unfolder::both(Clauses left, const Clauses& right) {
  for (const Clause& clause : right) add(left, clause);
  return left;
}

Unfolder::Clauses Unfolder::either(const Clauses& left, const Clauses& right) {
  Clauses product;
  for (const Clause& first : left) {
    for (const Clause& second : right) {
      Clause joined;
      std::ranges::set_union(first.conditions, second.conditions, std::back_inserter(joined.conditions));
      std::ranges::set_union(first.obligation, second.obligation, std::back_inserter(joined.obligation));
      add(product, std::move(joined));
    }
  }
  return product;
}

Unfolding Unfolder::gather(const Clauses& clauses) const {
  std::map<Obligation, Terms> causes;
  for (const Clause& clause : clauses) {
    Terms failures;
    for (const std::uint32_t number : clause.conditions) failures.push_back(conditions_[number ^ 1U]);
    causes[clause.obligation].push_back(terms::all_of(failures));
  }
  Unfolding unfolding;
  for (const auto& [obligation, ways] : causes) unfolding.emplace(obligation, terms::any_of(ways));
  return unfolding;
}

}  // namespace haven::temporal
