#include "model/engines/polyhedra/linearizer.hpp"

#include "polyhedra/region.hpp"

namespace haven::model::polyhedral {
namespace {

void require_few(std::size_t cases) {
  constexpr std::size_t max_cases = 2048;
  if (cases > max_cases) throw GaveUp("its conditions split into too many cases");
}

/// q and r with `value = divisor * q + r`, where q has the dimensions whose weights the divisor divides. By
/// 1, nothing is taken out.
std::pair<Affine, Affine> apart(const Affine& value, const Rational& divisor) {
  Affine multiples;
  for (const auto& [dimension, weight] : value.weights) {
    if (divisor != 1 && (weight / divisor).is_whole())
      multiples.weights.emplace_back(dimension, weight / divisor);
  }
  return {multiples, Affine(value).add(multiples, -divisor)};
}

}  // namespace

bool Linearizer::is_possible(const Polyhedron& polyhedron) const {
  return polyhedron.size() == 0 || !is_empty(space_, polyhedron & context_);
}

const Union& Linearizer::where(const Term& formula, bool truth) {
  auto& known = sets_.at(truth ? 1 : 0);
  if (const auto found = known.find(formula); found != known.end()) return found->second;
  space_.spend(32);
  return known.emplace(formula, compute_where(formula, truth)).first->second;
}

Union Linearizer::intersection(const Union& left, const Union& right) {
  constexpr std::size_t worth_simplifying = 16;
  Union both;
  for (const Polyhedron& first : left) {
    for (const Polyhedron& second : right) {
      space_.spend(8 + both.size());
      Polyhedron part = first & second;
      if (left.size() * right.size() == 1 || is_possible(part)) add_part(both, std::move(part));
      require_few(both.size());
    }
  }
  return both.size() > std::max({worth_simplifying, left.size(), right.size()})
             ? simplified(space_, both, context_)
             : both;
}

Union Linearizer::compute_where(const Term& formula, bool truth) {
  using terms::Op;
  const Terms& operands = formula->operands;
  if (is_comparison(formula)) return compare(formula, truth);
  if (formula->op == Op::negation) return where(operands[0], !truth);
  if (formula->op == Op::variable) {
    if (const auto index = layout_.control_index(formula))
      return Union((location_[*index] != 0) == truth ? 1 : 0);
    const Constraint is_false = {space_.axis(layout_.dimension_of(formula)), 0};
    return {{truth ? negation(is_false) : is_false}};
  }
  return combine(formula, truth);
}

Union Linearizer::combine(const Term& formula, bool truth) {
  using terms::Op;
  const Terms& operands = formula->operands;
  Union result;
  const auto add = [&](const Union& parts) {
    space_.spend(parts.size() * result.size());
    for (const Polyhedron& part : parts) add_part(result, part);
    require_few(result.size());
  };
  if (formula->op == Op::choice) {
    for (const bool branch : {true, false}) {
      const Union& condition = where(operands[0], branch);
      if (!condition.empty()) add(intersection(condition, where(operands[branch ? 1 : 2], truth)));
    }
  } else if ((formula->op == Op::conjunction) == truth) {
    result.emplace_back();
    for (const Term& operand : operands) {
      if (!result.empty()) result = intersection(result, where(operand, truth));
    }
  } else {
    for (const Term& operand : operands) {
      if (result.empty() || result.front().size() > 0) add(where(operand, truth));
    }
  }
  return result;
}

Union Linearizer::compare(const Term& comparison, bool truth) {
  Union result;
  for (const auto& [when, excess] : weighted_sum(comparison, -Rational(comparison->number))) {
    const auto add = [&, &when = when](const Polyhedron& relation) {
      Polyhedron part = when & relation;
      if (!(part & context_).is_plainly_empty()) add_part(result, std::move(part));
    };
    const Constraint upper = space_.at_most_zero(excess, comparison->op == terms::Op::below);
    if (comparison->op != terms::Op::equal) {
      add({truth ? upper : negation(upper)});
      continue;
    }
    const Constraint lower = negation(space_.at_most_zero(excess, true));
    if (truth) {
      add({lower, upper});
    } else {
      add({negation(lower)});
      add({negation(upper)});
    }
  }
  return result;
}

const Linearizer::Cases& Linearizer::cases_of(const Term& term) {
  if (const auto found = cases_.find(term); found != cases_.end()) return found->second;
  space_.spend(32);
  return cases_.emplace(term, compute_cases(term)).first->second;
}

Linearizer::Cases Linearizer::compute_cases(const Term& term) {
  using terms::Op;
  if (term->op == Op::variable) {
    const auto index = layout_.control_index(term);
    Affine value = {{}, index ? location_[*index] : 0};
    const auto modulus = layout_.modulus_of(term);
    if (!index || modulus) value.add(Affine::of(layout_.dimension_of(term)), modulus.value_or(1));
    return {{{}, value}};
  }
  if (term->op == Op::sum) return weighted_sum(term, Rational(term->number));
  if (term->op == Op::quotient) return quotient_cases(cases_of(term->operands[0]), Rational(term->number));
  if (term->op == Op::remainder) return remainder_cases(term);
  if (const auto switched = as_switched_constant(term)) return {{{}, *switched}};
  return branch_cases(term);
}

Linearizer::Cases Linearizer::branch_cases(const Term& term) {
  const bool is_truth = term->sort == Sort::boolean;
  Cases cases;
  for (const bool branch : {true, false}) {
    for (const Polyhedron& condition : where(is_truth ? term : term->operands[0], branch)) {
      const Cases truth_value = {{{}, {{}, branch ? 1 : 0}}};
      for (const auto& [when, value] : is_truth ? truth_value : cases_of(term->operands[branch ? 1 : 2])) {
        if (Polyhedron both = condition & when; is_possible(both)) cases.push_back({std::move(both), value});
      }
      require_few(cases.size());
    }
  }
  return cases;
}

std::optional<Affine> Linearizer::as_switched_constant(const Term& term) {
  if (term->op != terms::Op::choice || term->sort == Sort::boolean) return std::nullopt;
  const Term& condition = term->operands[0];
  const Term jump = term->operands[1] - term->operands[2];
  if (condition->op != terms::Op::variable || layout_.control_index(condition) || !is_number(jump))
    return std::nullopt;
  const Cases& otherwise = cases_of(term->operands[2]);
  if (otherwise.size() != 1) return std::nullopt;
  return Affine(otherwise[0].value).add(Affine::of(layout_.dimension_of(condition)), Rational(jump->number));
}

Linearizer::Cases Linearizer::weighted_sum(const Term& term, const Rational& offset) {
  Cases sums = {{{}, {{}, offset}}};
  for (std::size_t index = 0; index < term->operands.size(); ++index) {
    const Rational weight(term->weights[index]);
    const Cases& operand = cases_of(term->operands[index]);
    if (operand.size() == 1) {
      for (Case& sum : sums) sum.value.add(operand[0].value, weight);
      continue;
    }
    Cases longer;
    for (const Case& sum : sums) {
      for (const auto& [when, value] : operand) {
        if (Polyhedron both = sum.when & when; is_possible(both))
          longer.push_back({std::move(both), Affine(sum.value).add(value, weight)});
      }
      require_few(longer.size());
    }
    sums = std::move(longer);
  }
  return sums;
}

Linearizer::Cases Linearizer::remainder_cases(const Term& term) {
  const Rational divisor(term->number);
  Cases cases;
  for (const Case& dividend : cases_of(term->operands[0])) {
    for (const auto& [when, quotient] : quotient_cases({dividend}, divisor)) {
      cases.push_back({when, Affine(dividend.value).add(quotient, -divisor)});
    }
  }
  return cases;
}

Linearizer::Cases Linearizer::cases_by_remainder(const Term& term, const Rational& modulus) {
  Cases cases;
  for (const auto& [when, value] : cases_of(term)) {
    const auto [multiples, rest] = apart(value, modulus);
    for (auto& [narrower, fixed] : quotient_cases({{when, rest}}, 1))
      cases.push_back({std::move(narrower), fixed.add(multiples, modulus)});
  }
  return cases;
}

Linearizer::Cases Linearizer::quotient_cases(const Cases& dividend, const Rational& divisor) {
  constexpr std::int64_t max_quotients = 256;
  Cases cases;
  for (const auto& [when, whole] : dividend) {
    const auto [multiples, value] = apart(whole, divisor);
    if (value.weights.empty()) {
      cases.push_back({when, {multiples.weights, (value.constant / divisor).floor()}});
      continue;
    }
    polyhedra::Simplex simplex(space_);
    simplex.push(when & context_);
    if (!simplex.check()) continue;
    const auto [form, scale] = space_.form_of(value.weights);
    const auto highest = simplex.supremum(*form);
    const auto lowest_negated = simplex.supremum(*form->opposite);
    if (!highest || !lowest_negated || (*highest + *lowest_negated) * scale > divisor * max_quotients) {
      throw GaveUp("polyhedra cannot hold a remainder or a quotient of a number with so many values");
    }
    const polyhedra::Integer last = (((*highest * scale) + value.constant) / divisor).floor();
    for (auto quotient = ((value.constant - (*lowest_negated * scale)) / divisor).floor(); quotient <= last;
         quotient = quotient + 1) {
      const auto is_below = [&, &value = value](const Rational& multiple) {
        return space_.at_most_zero(Affine(value).add({{}, multiple}, -divisor), true);
      };
      cases.push_back({when & Polyhedron{negation(is_below(quotient)), is_below(quotient + 1)},
                       {multiples.weights, quotient}});
    }
    require_few(cases.size());
  }
  return cases;
}

}  // namespace haven::model::polyhedral
