#include "language/expansion/expander.hpp"

#include <fmt/core.h>

#include <cassert>

#include "base/text.hpp"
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

bool Environment::is_unchanging(const Term& term) const {
  return is_number(term) || std::ranges::all_of(variables_in(term), [&](const Term& variable) {
           return std::ranges::count(free_parameters, variable) > 0;
         });
}

Sort sort_of(const Type& type) {
  if (type.kind == Type::Kind::condition) return Sort::boolean;
  return type.kind == Type::Kind::real ? Sort::real : Sort::integer;
}

Value Expander::value(const Expression& expression) {
  Value result = value_or_formula(expression);
  require_plain(result);
  return result;
}

Value Expander::formula(const Expression& expression) {
  Value result = value_or_formula(expression);
  require(check_fits(expression.token, Type::condition(), result.type));
  return result;
}

Value Expander::value_or_formula(const Expression& expression) {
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
  } catch (const temporal::TooLarge& error) {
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
  if (!environment_.is_unchanging(term)) {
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
    case Kind::table: return look_up(expression);
    case Kind::local: return environment_.locals[expression.index];
    case Kind::turn: return {environment_.turn, expression.type};
    case Kind::call: return call(expression);
    case Kind::negation: return negation_of(formula(expression.operands[0]));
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
    case Kind::least:
    case Kind::greatest: return extreme_over_range(expression);
    case Kind::next:
    case Kind::always:
    case Kind::eventually:
    case Kind::within:
    case Kind::until:
    case Kind::weak_until:
    case Kind::release: return in_any_state([&] { return temporal_operator(expression); });
    case Kind::fault: break;
  }
  for (const Expression& operand : expression.operands) value_or_formula(operand);
  report(*expression.fault);
}

Value Expander::literal(const Expression& expression) const {
  const auto number = terms::parse_number(expression.token.text);
  if (!number) fail(expression.token, terms::number_problem(expression.token.text));
  return {terms::constant(*number), expression.type};
}

Value Expander::call(const Expression& expression) {
  const auto expand = [&] {
    std::vector<Value> locals;
    locals.reserve(expression.operands.size());
    for (const Expression& argument : expression.operands) locals.push_back(value_or_formula(argument));
    environment_.locals.swap(locals);
    Value result = value_or_formula(model_.functions[expression.index].body);
    environment_.locals.swap(locals);
    return result;
  };
  // The function may read its arguments in a later state.
  const bool has_passing_facts = environment_.facts.size() > environment_.lasting_facts;
  Value result = has_passing_facts && !expression.operands.empty() && looks_ahead(expression.index)
                     ? in_any_state(expand)
                     : expand();
  if (result.temporal) {
    Temporal used_here = *result.temporal;
    used_here.cause.offset = expression.token.offset;
    result.temporal = std::make_shared<const Temporal>(std::move(used_here));
  }
  return result;
}

Value Expander::conditional(const Expression& expression) {
  const Value test = formula(expression.operands[0]);
  const bool is_plain = !test.temporal;
  Value then;
  Value otherwise;
  assuming(is_plain ? test.term : Term(), [&] { then = value_or_formula(expression.operands[1]); });
  assuming(is_plain ? !test.term : Term(), [&] { otherwise = value_or_formula(expression.operands[2]); });
  if (is_plain && (is_true(test.term) || is_false(test.term))) return is_true(test.term) ? then : otherwise;
  Value result = combined(expression.token, then, otherwise);
  if (result.type == Type::condition()) return choice_of(test, then, otherwise);
  require_plain(test);
  result.term = choose(test.term, then.term, otherwise.term);
  return result;
}

Value Expander::quantifier(const Expression& expression) {
  const Expression& body = expression.operands[0];
  if (expression.kind != Expression::Kind::sum) {
    std::vector<Value> parts;
    for_each(expression.ranges, [&] { parts.push_back(formula(body)); });
    return expression.kind == Expression::Kind::forall ? conjunction_of(parts) : disjunction_of(parts);
  }
  Value total = {{}, Type::integer()};
  Terms parts;
  for_each(expression.ranges, [&] {
    const Value part = number(body);
    total = combined(body.token, total, part);
    parts.push_back(part.term);
  });
  total.term = sum(parts);
  return total;
}

// Each operand is expanded with the fact that those before it did not settle the result.
Value Expander::logic(const Expression& chain) {
  const bool is_and = chain.kind == Expression::Kind::conjunction;
  const bool is_implication = chain.kind == Expression::Kind::implication;
  Terms& facts = environment_.facts;
  const std::size_t facts_before = facts.size();
  std::vector<Value> parts;
  for (const Expression& operand : chain.operands) {
    Value& part = parts.emplace_back(formula(operand));
    if (is_implication && &operand != &chain.operands.back()) part = negation_of(part);
    if (part.temporal) continue;
    facts.push_back(is_and ? part.term : !part.term);
    if (is_false(facts.back())) break;
  }
  facts.resize(facts_before);
  return is_and ? conjunction_of(parts) : disjunction_of(parts);
}

Value Expander::comparison(const Expression& chain) {
  std::vector<Value> links;
  Value left = value_or_formula(chain.operands[0]);
  for (const Operator& relation : chain.operators) {
    Value right = value_or_formula(chain.operands[links.size() + 1]);
    const Type type = combined(relation.token, left, right).type;
    if (relation.kind >= Operator::Kind::below) require(check_ordered(relation.token, type));
    if (left.temporal || right.temporal) {
      const Value same = choice_of(left, right, negation_of(right));
      links.push_back(relation.kind == Operator::Kind::equal ? same : negation_of(same));
    } else {
      links.push_back({compare(relation.kind, left.term, right.term)});
    }
    left = std::move(right);
  }
  return links.size() == 1 ? links[0] : conjunction_of(links);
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

void Expander::require_plain(const Value& value) const {
  if (!value.temporal) return;
  const Token& cause = value.temporal->cause;
  fail(cause, fmt::format("{} speaks of a whole play, but one state has to decide this", quote(cause.text)),
       "a temporal formula belongs in a model's 'guarantee' or 'assume' lines, and cannot be part of a "
       "number");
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
