#include "language/expansion/expander.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "terms/numbers.hpp"
#include "terms/rewrite.hpp"
#include "terms/smtlib.hpp"

namespace haven::language {

using terms::Number;
using terms::Sort;
using terms::Term;
using terms::Terms;
using Form = Expression::Form;

Value Elaborator::value(const Expression& expression) {
  // Definitions nest without any bracket, and may even name themselves.
  constexpr std::size_t max_depth = 1000;
  scope_.charge(expression.token, 1);
  if (++depth_ > max_depth) {
    scope_.fail(expression.token, fmt::format("definitions nest deeper than the limit of {}", max_depth),
                "does one use itself?");
  }
  Value result;
  try {
    result = dispatch(expression);
  } catch (const terms::TooDeep& error) {
    scope_.fail(expression.token, error.what());
  }
  if (terms::is_too_long(result.term->number) ||
      std::ranges::any_of(result.term->weights, terms::is_too_long)) {
    scope_.fail(expression.token,
                fmt::format("this number is longer than the limit of {} digits", terms::max_digits));
  }
  --depth_;
  return result;
}

Term Elaborator::as(const Type& type, const Expression& expression) {
  const Value result = value(expression);
  require_fits(expression.token, type, result);
  return result.term;
}

Term Elaborator::unchanging(const Type& type, const Expression& expression) {
  Term term = as(type, expression);
  for (const Term& variable : is_number(term) ? Terms() : variables_in(term)) {
    if (std::ranges::count(scope_.free_parameters, variable) > 0) continue;
    scope_.fail(expression.token, "this must be known before the game starts, but it depends on a variable");
  }
  return term;
}

Term Elaborator::constant(const Type& type, const Expression& expression) {
  Term term = unchanging(type, expression);
  if (!is_number(term) && !is_true(term) && !is_false(term)) {
    scope_.fail(expression.token,
                "this gives the size of an array or a loop, so it cannot depend on a free parameter",
                Scope::sweep_hint);
  }
  return term;
}

void Elaborator::for_each(std::span<const Expression> ranges, const std::function<void()>& action) {
  if (ranges.empty()) return action();
  const Expression& range = ranges[0];
  const bool has_first = range.operands.size() == 2;
  const Number first = has_first ? integer(range.operands[0]) : 0;
  const Number last = integer(range.operands.back()) - (has_first ? 0 : 1);
  scope_.charge(range.token, last < first ? Number(1) : Number(last - first + 1));
  for (Number index = first; index <= last; index += 1) {
    scope_.locally([&] {
      scope_.declare(range.token, {Symbol::Kind::constant, {terms::constant(index), {Sort::integer}}});
      for_each(ranges.subspan(1), action);
    });
  }
}

void Elaborator::assuming(const Term& fact, const std::function<void()>& action) {
  if (is_false(fact)) return;
  scope_.facts.push_back(fact);
  action();
  scope_.facts.pop_back();
}

Value Elaborator::dispatch(const Expression& expression) {
  switch (expression.form) {
    case Form::number: {
      const std::string_view text = expression.token.text;
      const auto number = terms::parse_number(text);
      if (!number) scope_.fail(expression.token, terms::number_problem(text));
      const bool is_integer = text.find('.') == std::string_view::npos && terms::is_whole(*number);
      return {terms::constant(*number), {is_integer ? Sort::integer : Sort::real}};
    }
    case Form::name: return name(expression);
    case Form::call: return call(expression);
    case Form::conditional: return conditional(expression);
    case Form::range:
    case Form::quantifier: return quantifier(expression);
    case Form::prefix: {
      if (!is(expression.token, "-")) return {!condition(expression.operands[0])};
      Value operand = number(expression.operands[0]);
      operand.term = -1 * operand.term;
      return operand;
    }
    case Form::chain: break;
  }
  const Token& first = expression.operators[0];
  if (is(first, "+") || is(first, "-")) return addition(expression);
  if (is(first, "*") || is(first, "/") || is(first, "%")) return multiplication(expression);
  const bool compares =
      first.text.starts_with('<') || first.text.starts_with('>') || first.text.ends_with('=');
  return compares ? comparison(expression) : logic(expression);
}

Value Elaborator::call(const Expression& expression) {
  const Token& function = expression.token;
  const bool is_built_in = is(function, "abs") || is(function, "min") || is(function, "max");
  if (!is_built_in || scope_.find(function.text) != nullptr) {
    const Symbol symbol = scope_.look_up(function);
    if (symbol.kind == Symbol::Kind::definition) return expand(symbol, expression);
    scope_.fail(function, fmt::format("{} is not a function", quote(function.text)),
                symbol.dimensions.empty() ? "a product needs its sign, as in x * (y + 1)"
                                          : "an index goes in square brackets");
  }
  if (is(function, "abs") != (expression.operands.size() == 1) || expression.operands.empty()) {
    scope_.fail(function, fmt::format("{} takes {}", quote(function.text),
                                      is(function, "abs") ? "one number" : "two or more numbers"));
  }
  Value result = number(expression.operands[0]);
  if (is(function, "abs")) result.term = terms::apply("abs", {result.term});
  for (const Expression& operand : std::span(expression.operands).subspan(1)) {
    const Value other = number(operand);
    const Term keeps =
        is(function, "min") ? at_most(result.term, other.term) : at_most(other.term, result.term);
    result = {choose(keeps, result.term, other.term), common(function, result, other),
              result.is_rounded || other.is_rounded};
  }
  return result;
}

Value Elaborator::expand(const Symbol& definition, const Expression& use) {
  const std::size_t given = use.form == Form::call ? use.operands.size() : 0;
  if (given != definition.parameters.size()) {
    scope_.fail(use.token, fmt::format("{} takes {}, not {}", quote(use.token.text),
                                       count_of(definition.parameters.size(), "argument"), given));
  }
  std::vector<std::pair<std::string_view, Symbol>> parameters;
  parameters.reserve(given);
  for (std::size_t i = 0; i < given; ++i) {
    parameters.emplace_back(definition.parameters[i].text,
                            Symbol{Symbol::Kind::constant, value(use.operands[i])});
  }
  Value result;
  scope_.apart(std::move(parameters), [&] { result = value(*definition.body); });
  return result;
}

Value Elaborator::conditional(const Expression& expression) {
  const Term test = condition(expression.operands[0]);
  Value then;
  Value otherwise;
  assuming(test, [&] { then = value(expression.operands[1]); });
  assuming(!test, [&] { otherwise = value(expression.operands[2]); });
  if (is_true(test) || is_false(test)) return is_true(test) ? then : otherwise;
  return {choose(test, then.term, otherwise.term), common(expression.token, then, otherwise),
          then.is_rounded || otherwise.is_rounded};
}

Value Elaborator::quantifier(const Expression& expression) {
  const Expression& body = expression.operands.back();
  const bool is_sum = is(expression.token, "sum");
  Value total = {{}, {Sort::integer}};
  Terms parts;
  for_each(std::span(expression.operands).first(expression.operands.size() - 1), [&] {
    const Value part = is_sum ? number(body) : Value{condition(body)};
    if (is_sum) total = {{}, common(body.token, total, part), total.is_rounded || part.is_rounded};
    parts.push_back(part.term);
  });
  if (!is_sum) return {is(expression.token, "forall") ? all_of(parts) : any_of(parts)};
  total.term = sum(parts);
  return total;
}

// Each operand is read knowing that those before it did not settle the matter.
Value Elaborator::logic(const Expression& chain) {
  const Token& operation = chain.operators[0];
  const bool is_and = is(operation, "and") || is(operation, "&&");
  const bool is_implication = is(operation, "->") || is(operation, "=>");
  const std::size_t facts_before = scope_.facts.size();
  Terms parts;
  for (const Expression& operand : chain.operands) {
    const Term part = condition(operand);
    parts.push_back(is_implication && &operand != &chain.operands.back() ? !part : part);
    scope_.facts.push_back(is_and ? parts.back() : !parts.back());
    if (is_false(scope_.facts.back())) break;
  }
  scope_.facts.resize(facts_before);
  return {is_and ? all_of(parts) : any_of(parts)};
}

Value Elaborator::comparison(const Expression& chain) {
  Terms links;
  Value left = value(chain.operands[0]);
  for (std::size_t i = 0; i < chain.operators.size(); ++i) {
    const Token& relation = chain.operators[i];
    Value right = value(chain.operands[i + 1]);
    const Type type = common(relation, left, right);
    if (is(relation, "==") || is(relation, "!=")) {
      links.push_back(terms::apply(is(relation, "==") ? "=" : "distinct", {left.term, right.term}));
    } else if (type.is_number()) {
      links.push_back(terms::apply(relation.text, {left.term, right.term}));
    } else {
      scope_.fail(relation,
                  fmt::format("{} compares numbers, and this is {}", quote(relation.text), type.describe()));
    }
    left = std::move(right);
  }
  return {all_of(links)};
}

Value Elaborator::addition(const Expression& chain) {
  Value total = number(chain.operands[0]);
  Terms parts = {total.term};
  std::vector<Number> signs = {1};
  for (std::size_t i = 0; i < chain.operators.size(); ++i) {
    const Value part = number(chain.operands[i + 1]);
    total = {{}, common(chain.operators[i], total, part), total.is_rounded || part.is_rounded};
    parts.push_back(part.term);
    signs.emplace_back(is(chain.operators[i], "+") ? 1 : -1);
  }
  total.term = sum(parts, signs);
  return total;
}

Value Elaborator::multiplication(const Expression& chain) {
  Value left = number(chain.operands[0]);
  for (std::size_t i = 0; i < chain.operators.size() && !terms::is_too_long(left.term->number); ++i) {
    left = multiply_or_divide(left, chain.operators[i], number(chain.operands[i + 1]));
  }
  return left;
}

Value Elaborator::multiply_or_divide(const Value& left, const Token& operation, const Value& right) {
  const std::string_view hint =
      scope_.free_parameters.empty()
          ? "numbers and parameters are fine, and 'if' can tell the cases apart"
          : "a free parameter counts as a variable; 'haven sweep' solves the game for value after value";
  Value result = {{}, common(operation, left, right), left.is_rounded || right.is_rounded};
  if (is(operation, "*")) {
    if (!is_number(left.term) && !is_number(right.term)) {
      scope_.fail(operation, "this is a product of two variables, and arithmetic must be linear", hint);
    }
    result.term = is_number(right.term) ? right.term->number * left.term : left.term->number * right.term;
    return result;
  }
  if (!is_number(right.term)) {
    scope_.fail(operation, "this divides by a variable, and arithmetic must be linear", hint);
  }
  const Number& divisor = right.term->number;
  if (divisor == 0) scope_.fail(operation, "this divides by zero");
  if (result.type.sort == Sort::real) {
    if (is(operation, "%")) scope_.fail(operation, "'%' takes integers, not real numbers");
    result.term = (1 / divisor) * left.term;
  } else if (is(operation, "%")) {
    result.term = remainder(left.term, divisor);
  } else {
    result.term = quotient(left.term, divisor);
    if (((1 / divisor) * left.term)->sort != Sort::integer) result.is_rounded = true;
  }
  return result;
}

Value Elaborator::number(const Expression& expression) {
  Value result = value(expression);
  if (!result.type.is_number()) {
    scope_.fail(expression.token, fmt::format("expected a number, but this is {}", result.type.describe()),
                result.type.enumeration ? "" : "to count it, write (if ... then 1 else 0)");
  }
  return result;
}

Type Elaborator::common(const Token& where, const Value& left, const Value& right) {
  if (left.type == right.type) return left.type;
  if (!left.type.is_number() || !right.type.is_number()) {
    scope_.fail(where, fmt::format("{} has {} on one side and {} on the other", quote(where.text),
                                   left.type.describe(), right.type.describe()));
  }
  require_fits(where, {Sort::real}, left);
  require_fits(where, {Sort::real}, right);
  return {Sort::real};
}

void Elaborator::require_fits(const Token& where, const Type& type, const Value& value) {
  if (value.type == type) return;
  if (type != Type{Sort::real} || !value.type.is_number()) {
    scope_.fail(where, fmt::format("expected {}, but this is {}", type.describe(), value.type.describe()));
  }
  if (value.is_rounded) {
    scope_.fail(where, "a division of integers rounds down, but its result is used as a real number",
                "for a fraction write n / 2.0, and to round down (n - n % 2) / 2.0");
  }
}

}  // namespace haven::language
