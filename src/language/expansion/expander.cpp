#include "language/expansion/expander.hpp"

#include <fmt/core.h>

#include <cassert>

#include "terms/numbers.hpp"
#include "terms/rewrite.hpp"
#include "terms/smtlib.hpp"

namespace haven::language {

using terms::Number;
using terms::Sort;
using terms::Term;
using terms::Terms;
using typed::Expression;
using typed::Operator;
using typed::Type;

namespace {

Term compare(Operator::Kind relation, const Term& first, const Term& second) {
  switch (relation) {
    case Operator::Kind::equal: return equal(first, second);
    case Operator::Kind::unequal: return !equal(first, second);
    case Operator::Kind::below: return below(first, second);
    case Operator::Kind::at_most: return at_most(first, second);
    case Operator::Kind::above: return below(second, first);
    default: assert(relation == Operator::Kind::at_least); return at_most(second, first);
  }
}

}  // namespace

void Environment::bind(typed::Slot slot, Value value) {
  if (locals.size() <= slot) locals.resize(slot + 1);
  locals[slot] = std::move(value);
}

Sort sort_of(const Type& type) {
  if (type.kind == Type::Kind::condition) return Sort::boolean;
  return type.kind == Type::Kind::real ? Sort::real : Sort::integer;
}

Value Expander::value(const Expression& expression) {
  // The parser limits the nesting of brackets, but functions nest without any, and may call themselves.
  constexpr std::size_t max_depth = 1000;
  charge(expression.token, 1);
  if (++depth_ > max_depth) {
    fail(expression.token, fmt::format("definitions nest deeper than the limit of {}", max_depth),
         "does one use itself?");
  }
  Value result;
  try {
    result = dispatch(expression);
  } catch (const terms::TooDeep& error) {
    fail(expression.token, error.what());
  }
  assert(either(expression.type, result.type) == expression.type && "the checked type covers the value's");
  require_short(expression.token, result.term->number);
  for (const Number& weight : result.term->weights) require_short(expression.token, weight);
  --depth_;
  return result;
}

Term Expander::as(const Type& type, const Expression& expression) {
  const Value result = value(expression);
  require(check_fits(expression.token, type, result.type));
  if (type == Type::real()) require_exact(expression.token, result);
  return result.term;
}

Term Expander::unchanging(const Type& type, const Expression& expression) {
  Term term = as(type, expression);
  for (const Term& variable : is_number(term) ? Terms() : variables_in(term)) {
    if (std::ranges::count(environment_.free_parameters, variable) > 0) continue;
    fail(expression.token, "this must be known before the game starts, but it depends on a variable");
  }
  return term;
}

Number Expander::integer(const Expression& expression) {
  const Term term = unchanging(Type::integer(), expression);
  if (!is_number(term)) {
    fail(expression.token,
         "this gives the size of an array or a loop, so it cannot depend on a free parameter", sweep_hint);
  }
  return term->number;
}

void Expander::for_each(std::span<const typed::Range> ranges, const std::function<void()>& action) {
  if (ranges.empty()) return action();
  const typed::Range& range = ranges[0];
  const bool has_first = range.ends.size() == 2;
  const Number first = has_first ? integer(range.ends[0]) : 0;
  const Number last = integer(range.ends.back()) - (has_first ? 0 : 1);
  const Number rounds = last < first ? Number(1) : Number(last - first + 1);
  charge(range.name, rounds > max_steps ? max_steps + 1 : rounds.get_num().get_ui());
  for (Number index = first; index <= last; index += 1) {
    if (range.fault) report(*range.fault);
    environment_.bind(range.slot, {terms::constant(index), Type::integer()});
    for_each(ranges.subspan(1), action);
  }
}

void Expander::assuming(const Term& fact, const std::function<void()>& action) {
  if (is_false(fact)) return;
  environment_.facts.push_back(fact);
  action();
  environment_.facts.pop_back();
}

void Expander::charge(const Token& where, std::size_t steps) {
  constexpr std::size_t work_per_charge = 32;
  budget_.poll(work_per_charge);
  steps_ += steps;
  if (steps_ > max_steps)
    fail(where, fmt::format("the game expands past the limit of {} steps here", max_steps));
}

Value Expander::dispatch(const Expression& expression) {
  using Kind = Expression::Kind;
  switch (expression.kind) {
    case Kind::number: return literal(expression);
    case Kind::constant:
      return {terms::constant(sort_of(expression.type), expression.index), expression.type};
    case Kind::parameter: return {environment_.parameters[expression.index], expression.type};
    case Kind::variable: return element(expression);
    case Kind::local: return environment_.locals[expression.index];
    case Kind::turn: return {environment_.turn, expression.type};
    case Kind::call: return call(expression);
    case Kind::negation: return {!condition(expression.operands[0])};
    case Kind::conjunction:
    case Kind::disjunction:
    case Kind::implication: return logic(expression);
    case Kind::comparison: return comparison(expression);
    case Kind::addition: return addition(expression);
    case Kind::multiplication: return multiplication(expression);
    case Kind::minus:
    case Kind::absolute: {
      Value operand = number(expression.operands[0]);
      operand.term = expression.kind == Kind::minus ? -1 * operand.term : terms::apply("abs", {operand.term});
      return operand;
    }
    case Kind::minimum:
    case Kind::maximum: return extreme(expression);
    case Kind::conditional: return conditional(expression);
    case Kind::forall:
    case Kind::exists:
    case Kind::sum: return quantifier(expression);
    case Kind::fault: break;
  }
  for (const Expression& operand : expression.operands) value(operand);
  report(*expression.fault);
}

Value Expander::literal(const Expression& expression) const {
  const auto number = terms::parse_number(expression.token.text);
  if (!number) fail(expression.token, terms::number_problem(expression.token.text));
  return {terms::constant(*number), expression.type};
}

Value Expander::call(const Expression& expression) {
  std::vector<Value> locals;
  locals.reserve(expression.operands.size());
  for (const Expression& argument : expression.operands) locals.push_back(value(argument));
  environment_.locals.swap(locals);
  Value result = value(model_.functions[expression.index].body);
  environment_.locals.swap(locals);
  return result;
}

Value Expander::extreme(const Expression& expression) {
  Value best = number(expression.operands[0]);
  for (const Expression& operand : std::span(expression.operands).subspan(1)) {
    const Value other = number(operand);
    const Term stays_best = expression.kind == Expression::Kind::minimum ? at_most(best.term, other.term)
                                                                         : at_most(other.term, best.term);
    const Term chosen = choose(stays_best, best.term, other.term);
    best = combined(expression.token, best, other);
    best.term = chosen;
  }
  return best;
}

Value Expander::conditional(const Expression& expression) {
  const Term test = condition(expression.operands[0]);
  Value then;
  Value otherwise;
  assuming(test, [&] { then = value(expression.operands[1]); });
  assuming(!test, [&] { otherwise = value(expression.operands[2]); });
  if (is_true(test) || is_false(test)) return is_true(test) ? then : otherwise;
  Value result = combined(expression.token, then, otherwise);
  result.term = choose(test, then.term, otherwise.term);
  return result;
}

Value Expander::quantifier(const Expression& expression) {
  const Expression& body = expression.operands[0];
  const bool is_sum = expression.kind == Expression::Kind::sum;
  Value total = {{}, Type::integer()};
  Terms parts;
  for_each(expression.ranges, [&] {
    const Value part = is_sum ? number(body) : Value{condition(body)};
    if (is_sum) total = combined(body.token, total, part);
    parts.push_back(part.term);
  });
  if (!is_sum) return {expression.kind == Expression::Kind::forall ? all_of(parts) : any_of(parts)};
  total.term = sum(parts);
  return total;
}

// Each operand is expanded with the fact that those before it did not settle the result.
Value Expander::logic(const Expression& chain) {
  const bool is_and = chain.kind == Expression::Kind::conjunction;
  const bool is_implication = chain.kind == Expression::Kind::implication;
  Terms& facts = environment_.facts;
  const std::size_t facts_before = facts.size();
  Terms parts;
  for (const Expression& operand : chain.operands) {
    const Term part = condition(operand);
    parts.push_back(is_implication && &operand != &chain.operands.back() ? !part : part);
    facts.push_back(is_and ? parts.back() : !parts.back());
    if (is_false(facts.back())) break;
  }
  facts.resize(facts_before);
  return {is_and ? all_of(parts) : any_of(parts)};
}

Value Expander::comparison(const Expression& chain) {
  Terms links;
  Value left = value(chain.operands[0]);
  for (const Operator& relation : chain.operators) {
    Value right = value(chain.operands[links.size() + 1]);
    const Type type = combined(relation.token, left, right).type;
    if (relation.kind >= Operator::Kind::below) require(check_ordered(relation.token, type));
    links.push_back(compare(relation.kind, left.term, right.term));
    left = std::move(right);
  }
  return {all_of(links)};
}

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
  const std::string_view hint =
      environment_.free_parameters.empty()
          ? "numbers and parameters are fine, and 'if' can tell the cases apart"
          : "a free parameter counts as a variable; 'haven sweep' solves the game for value after value";
  Value result = combined(where, left, right);
  if (operation.kind == Operator::Kind::times) {
    if (!is_number(left.term) && !is_number(right.term)) {
      fail(where, "this is a product of two variables, and arithmetic must be linear", hint);
    }
    result.term = is_number(right.term) ? right.term->number * left.term : left.term->number * right.term;
    return result;
  }
  if (!is_number(right.term)) fail(where, "this divides by a variable, and arithmetic must be linear", hint);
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

Value Expander::number(const Expression& expression) {
  Value result = value(expression);
  require(check_number(expression.token, result.type));
  return result;
}

Value Expander::combined(const Token& where, const Value& left, const Value& right) {
  const bool is_rounded = left.is_rounded || right.is_rounded;
  if (left.type == right.type) return {{}, left.type, is_rounded};
  require(check_alike(where, left.type, right.type));
  require_exact(where, left);
  require_exact(where, right);
  return {{}, Type::real()};
}

void Expander::require_short(const Token& where, const Number& number) const {
  if (!terms::is_too_long(number)) return;
  fail(where, fmt::format("this number is longer than the limit of {} digits", terms::max_digits));
}

// For a value that is about to stand for a real. Whoever writes 1 / 2 there almost surely means a half.
void Expander::require_exact(const Token& where, const Value& value) const {
  if (!value.is_rounded) return;
  fail(where, "a division of integers rounds down, but its result is used as a real number",
       "for a fraction write n / 2.0, and to round down (n - n % 2) / 2.0");
}

}  // namespace haven::language
