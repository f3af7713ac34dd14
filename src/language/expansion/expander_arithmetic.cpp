// The Expander's treatment of sums, products, quotients and extremes.
#include <fmt/core.h>

#include "base/text.hpp"
#include "language/expansion/expander.hpp"
#include "language/expansion/product.hpp"

namespace haven::language {

using terms::Number;
using terms::Sort;
using terms::Term;
using terms::Terms;
using typed::Expression;
using typed::Operator;
using typed::Type;

namespace {

constexpr std::string_view free_factor_hint =
    "a free parameter counts as a variable; 'haven sweep' solves the game for value after value";

}  // namespace

Value Expander::addition(const Expression& chain) {
  Value total = number(chain.operands[0]);
  Terms parts = {total.term};
  std::vector<Number> signs = {1};
  for (const Operator& operation : chain.operators) {
    const Value part = number(chain.operands[parts.size()]);
    total = combined(operation.token, total, part);
    parts.push_back(part.term);
    signs.emplace_back(operation.kind == Operator::Kind::plus ? 1 : -1);
  }
  total.term = sum(parts, signs);
  return total;
}

Value Expander::multiplication(const Expression& chain) {
  Value left = number(chain.operands[0]);
  for (std::size_t i = 0; i < chain.operators.size(); ++i) {
    require_short(chain.token, left.term->number);
    left = multiply_or_divide(left, chain.operators[i], number(chain.operands[i + 1]));
  }
  return left;
}

Value Expander::multiply_or_divide(const Value& left, const Operator& operation, const Value& right) {
  const Token& where = operation.token;
  Value result = combined(where, left, right);
  if (operation.kind == Operator::Kind::times) {
    result.term = product(where, left.term, right.term);
    return result;
  }
  if (!is_number(right.term)) {
    fail(where, "this divides by a variable, and arithmetic must be linear",
         environment_.free_parameters.empty()
             ? "numbers and parameters are fine, and 'if' can tell the cases apart"
             : free_factor_hint);
  }
  const Number& divisor = right.term->number;
  if (divisor == 0) fail(where, "this divides by zero");
  if (operation.kind == Operator::Kind::remainder) {
    require(check_remainder(where, result.type));
    result.term = remainder(left.term, divisor);
  } else if (result.type == Type::real()) {
    result.term = (1 / divisor) * left.term;
  } else {
    result.term = quotient(left.term, divisor);
    if (((1 / divisor) * left.term)->sort != Sort::integer) result.is_rounded = true;
  }
  return result;
}

Term Expander::product(const Token& where, const Term& left, const Term& right) {
  if (is_number(right)) return right->number * left;
  if (is_number(left)) return left->number * right;
  charge(where, environment_.facts.size());
  const auto linear =
      product_by_cases(left, right, all_of(environment_.facts), environment_.store.size(), budget_);
  if (!linear) {
    fail(where, "this is a product of two variables, and arithmetic must be linear",
         environment_.free_parameters.empty()
             ? fmt::format("it is fine if ranges and guards leave one factor at most {} values",
                           max_factor_values)
             : free_factor_hint);
  }
  charge(where, linear->cases);
  return linear->term;
}

Value Expander::extreme(const Expression& expression) {
  Value best = number(expression.operands[0]);
  for (const Expression& operand : std::span(expression.operands).subspan(1)) {
    best = better_of(expression, best, number(operand));
  }
  return best;
}

// The values meet in pairs, round by round, so that the term stays shallow.
Value Expander::extreme_over_range(const Expression& expression) {
  std::vector<Value> left;
  for_each(expression.ranges, [&] { left.push_back(number(expression.operands[0])); });
  if (left.empty()) {
    fail(expression.token, fmt::format("{} has no value over an empty range", quote(expression.token.text)),
         "'if' can give that case a value");
  }
  while (left.size() > 1) {
    for (std::size_t index = 0; index < left.size(); index += 2) {
      left[index / 2] =
          index + 1 < left.size() ? better_of(expression, left[index], left[index + 1]) : left[index];
    }
    left.resize((left.size() + 1) / 2);
  }
  return left[0];
}

Value Expander::better_of(const Expression& extreme, const Value& first, const Value& second) {
  const bool wants_less =
      extreme.kind == Expression::Kind::minimum || extreme.kind == Expression::Kind::least;
  const Term is_first = wants_less ? at_most(first.term, second.term) : at_most(second.term, first.term);
  Value best = combined(extreme.token, first, second);
  best.term = choose(is_first, first.term, second.term);
  return best;
}

}  // namespace haven::language
