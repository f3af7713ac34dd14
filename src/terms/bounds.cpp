#include "terms/bounds.hpp"

namespace haven::terms {
namespace {

using End = std::optional<Number>;

template <class Combine>
End combined(const End& left, const End& right, Combine combine) {
  return left && right ? End(combine(*left, *right)) : std::nullopt;
}

}  // namespace

std::optional<Number> Interval::count() const {
  if (!low || !high) return std::nullopt;
  return *high < *low ? Number(0) : Number(*high - *low + 1);
}

Bounds::Bounds(const Term& formula) {
  const auto narrow = [&](const Term& variable, const Number& bound, bool from_below, bool from_above) {
    Interval& interval = known_[variable];
    if (from_below && (!interval.low || bound > *interval.low)) interval.low = bound;
    if (from_above && (!interval.high || bound < *interval.high)) interval.high = bound;
  };
  const Terms parts = conjuncts(formula);
  known_.reserve(parts.size());
  Number quotient;  // Reused, as each new number allocates.
  for (const Term& part : parts) {
    if (part->op == Op::variable) narrow(part, 1, true, true);
    if (part->operands.size() != 1 || part->operands[0]->op != Op::variable) continue;
    if (part->op == Op::negation) {
      narrow(part->operands[0], 0, true, true);
    } else {
      const Number& weight = part->weights[0];
      quotient = part->number / weight;
      narrow(part->operands[0], quotient, part->op == Op::equal || weight < 0,
             part->op == Op::equal || weight > 0);
    }
  }
}

const Interval& Bounds::of(const Term& term) {
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  return known_.emplace(term, compute(term)).first->second;
}

Interval Bounds::compute(const Term& term) {
  if (term->sort == Sort::boolean) return {0, 1};
  if (term->op == Op::remainder) return {0, Number(term->number - 1)};
  if (term->op == Op::quotient) {
    const auto divide = [](const Number& dividend, const Number& divisor) {
      return floor(dividend / divisor);
    };
    const Interval& dividend = of(term->operands[0]);
    return {combined(dividend.low, term->number, divide), combined(dividend.high, term->number, divide)};
  }
  if (term->op == Op::choice) {
    const Interval& then = of(term->operands[1]);
    const Interval& otherwise = of(term->operands[2]);
    return {
        combined(then.low, otherwise.low, [](const Number& a, const Number& b) { return std::min(a, b); }),
        combined(then.high, otherwise.high, [](const Number& a, const Number& b) { return std::max(a, b); })};
  }
  if (term->op == Op::variable) return {};
  Interval total = {term->number, term->number};
  for (std::size_t i = 0; i < term->operands.size(); ++i) {
    const Number& weight = term->weights[i];
    const Interval& part = of(term->operands[i]);
    const auto add = [&](const Number& so_far, const Number& end) { return Number(so_far + (weight * end)); };
    total = {combined(total.low, weight > 0 ? part.low : part.high, add),
             combined(total.high, weight > 0 ? part.high : part.low, add)};
  }
  return total;
}

}  // namespace haven::terms
