// Intervals settle most factors: the product goes into sums and choices, down to integers of a small range.
// Z3 lists the values of the rest, such as a variable from a set, or a difference that a guard bounds.
#include "language/expansion/product.hpp"

#include <set>

#include "language/expansion/pieces.hpp"
#include "solvers/smt.hpp"
#include "terms/bounds.hpp"
#include "terms/evaluate.hpp"

namespace haven::language {
namespace {

using terms::Number;
using terms::Term;

/// `factor` is one of `values`. With none, no state gets here.
Term times_each(const Term& factor, const std::set<Number>& values, const Term& other) {
  std::vector<Piece> pieces;
  pieces.reserve(values.size());
  for (const Number& value : values) pieces.push_back({value, value * other});
  return pieces.empty() ? terms::constant(0) : piecewise(factor, pieces);
}

class Distributor {
 public:
  Distributor(Term other, terms::Bounds& bounds, Budget& budget)
      : other_(std::move(other)), bounds_(bounds), budget_(budget) {}

  std::optional<LinearProduct> multiply(const Term& factor) && {
    const auto product = times(factor);
    return product ? std::optional(LinearProduct{*product, cases_}) : std::nullopt;
  }

 private:
  std::optional<Term> times(const Term& factor) {
    if (const auto known = products_.find(factor); known != products_.end()) return known->second;
    budget_.poll(64);
    return products_.emplace(factor, compute(factor)).first->second;
  }

  std::optional<Term> compute(const Term& factor) {
    if (factor->op == terms::Op::choice) {
      const auto then = times(factor->operands[1]);
      const auto otherwise = then ? times(factor->operands[2]) : std::nullopt;
      ++cases_;
      return then && otherwise ? std::optional(choose(factor->operands[0], *then, *otherwise)) : std::nullopt;
    }
    if (factor->op == terms::Op::sum) {
      terms::Terms parts;
      for (const Term& operand : factor->operands) {
        const auto part = times(operand);
        if (!part) return std::nullopt;
        parts.push_back(*part);
      }
      return sum(parts, factor->weights) + (factor->number * other_);
    }
    const terms::Interval& range = bounds_.of(factor);
    if (factor->sort == terms::Sort::real || !range.low || !range.high || range.count() > max_factor_values)
      return std::nullopt;
    std::set<Number> values;
    for (Number value = *range.low; value <= *range.high; value += 1) values.insert(value);
    cases_ += values.size();
    return times_each(factor, values, other_);
  }

  Term other_;
  terms::Bounds& bounds_;
  Budget& budget_;
  terms::TermMap<std::optional<Term>> products_;
  std::size_t cases_ = 0;
};

std::optional<std::set<Number>> list_values(const Term& factor, const Term& facts, std::size_t variables,
                                            Budget& budget) {
  solvers::Smt smt(variables, budget);
  smt.add(facts);
  std::set<Number> values;
  while (smt.check()) {
    if (values.size() == max_factor_values) return std::nullopt;
    smt.add(!equal(factor, terms::constant(*values.insert(evaluate(factor, smt.model())).first)));
  }
  return values;
}

}  // namespace

std::optional<LinearProduct> product_by_cases(const Term& left, const Term& right, const Term& facts,
                                              std::size_t variables, Budget& budget) {
  terms::Bounds bounds(facts);
  const auto by_left = Distributor(right, bounds, budget).multiply(left);
  const auto by_right = Distributor(left, bounds, budget).multiply(right);
  if (by_left && by_right) return by_left->cases <= by_right->cases ? by_left : by_right;
  if (by_left || by_right) return by_left ? by_left : by_right;
  for (const auto& [factor, other] : {std::pair(left, right), std::pair(right, left)}) {
    if (const auto values = list_values(factor, facts, variables, budget))
      return LinearProduct{times_each(factor, *values, other), values->size()};
  }
  return std::nullopt;
}

}  // namespace haven::language
