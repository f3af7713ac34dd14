#include "terms/evaluate.hpp"

#include <algorithm>
#include <unordered_set>

#include "terms/rewrite.hpp"

namespace haven::terms {
namespace {

class Implicant {
 public:
  explicit Implicant(const Values& values) : value_(values) {}

  /// Adds literals that force `term` to the truth value that it has.
  void justify(const Term& term) {
    if (!justified_.insert(&*term).second) return;
    const bool is_so = value_.holds(term);
    if (term->op == Op::variable) {
      literals_.push_back(is_so ? term : !term);
    } else if (is_comparison(term)) {
      add_comparison(without_choices(term), is_so);
    } else if (term->op == Op::choice) {
      justify(taken_branch(term));
    } else if (term->op == Op::negation || is_so == (term->op == Op::conjunction)) {
      for (const Term& operand : term->operands) justify(operand);
    } else {
      justify(*std::ranges::find_if(term->operands,
                                    [&](const Term& operand) { return value_.holds(operand) == is_so; }));
    }
  }

  Terms take() && { return std::move(literals_); }

 private:
  const Term& taken_branch(const Term& choice) {
    justify(choice->operands[0]);
    return choice->operands[value_.holds(choice->operands[0]) ? 1 : 2];
  }

  Term without_choices(const Term& term) {
    if (term->operands.empty()) return term;
    if (const auto known = resolved_.find(term); known != resolved_.end()) return known->second;
    Terms operands;
    if (term->op != Op::choice) {
      for (const Term& operand : term->operands) operands.push_back(without_choices(operand));
    }
    Term result = term->op == Op::choice ? without_choices(taken_branch(term)) : rebuild(term, operands);
    return resolved_.emplace(term, std::move(result)).first->second;
  }

  void add_comparison(const Term& comparison, bool is_so) {
    if (!is_comparison(comparison)) return;
    if (comparison->op != Op::equal) {
      add_bound(is_so ? comparison : !comparison);
    } else if (is_so) {
      literals_.push_back(comparison);
    } else {
      const Term& total = kept_.emplace_back(left_side(comparison));
      const Term bound = constant(comparison->number);
      add_bound(value_(total) < comparison->number ? below(total, bound) : below(bound, total));
    }
  }

  void add_bound(const Term& bound) {
    const auto [entry, is_new] = places_.try_emplace(left_side(bound), literals_.size());
    if (is_new) literals_.push_back(bound);
    Term& known = literals_[entry->second];
    if (bound->number < known->number || (bound->number == known->number && bound->op == Op::below)) {
      known = bound;
    }
  }

  Evaluator value_;
  std::unordered_set<const Node*> justified_;
  TermMap<Term> resolved_;
  TermMap<std::size_t> places_;
  Terms kept_;  ///< Keeps alive what the evaluator has seen.
  Terms literals_;
};

/// Whether the term compares one variable with a number. A wide model has thousands of these, and each is
/// quicker to evaluate than to remember.
bool is_bound(const Term& term) {
  return is_comparison(term) && term->operands.size() == 1 && term->operands[0]->op == Op::variable;
}

bool bound_holds(const Term& bound, const Values& values) {
  const Number& value = values[bound->operands[0]->index];
  const int order =
      bound->weights[0] == 1 ? cmp(value, bound->number) : cmp(bound->weights[0] * value, bound->number);
  return bound->op == Op::equal ? order == 0 : order < (bound->op == Op::below ? 0 : 1);
}

}  // namespace

const Number& Evaluator::operator()(const Term& term) {
  if (term->op == Op::variable) return values_[term->index];
  if (const auto known = results_.find(&*term); known != results_.end()) return known->second;
  return results_.emplace(&*term, compute(term)).first->second;
}

Number Evaluator::compute(const Term& term) {
  const Terms& operands = term->operands;
  const auto is_so = [&](const Term& operand) {
    return is_bound(operand) ? bound_holds(operand, values_) : holds(operand);
  };
  const auto bit = [](bool value) { return Number(value ? 1 : 0); };
  switch (term->op) {
    case Op::negation: return bit(!holds(operands[0]));
    case Op::conjunction: return bit(std::ranges::all_of(operands, is_so));
    case Op::disjunction: return bit(std::ranges::any_of(operands, is_so));
    case Op::choice: return (*this)(operands[holds(operands[0]) ? 1 : 2]);
    case Op::quotient: return floor((*this)(operands[0]) / term->number);
    case Op::remainder:
      return (*this)(operands[0]) - (term->number * floor((*this)(operands[0]) / term->number));
    default: break;
  }
  Number total = 0;
  for (std::size_t i = 0; i < operands.size(); ++i) total += term->weights[i] * (*this)(operands[i]);
  if (term->op == Op::sum) return total + term->number;
  if (term->op == Op::equal) return bit(total == term->number);
  return bit(term->op == Op::below ? total < term->number : total <= term->number);
}

Terms implicant(const Term& formula, const Values& values) {
  Implicant builder(values);
  builder.justify(formula);
  return std::move(builder).take();
}

}  // namespace haven::terms
