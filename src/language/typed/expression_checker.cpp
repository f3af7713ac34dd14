#include "language/typed/expression_checker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>

#include "base/text.hpp"

namespace haven::language::typed {
namespace {

Expression faulty(const Token& token, Fault fault) {
  Expression node = {Expression::Kind::fault, Type::none(), token};
  node.fault = std::make_shared<const Fault>(std::move(fault));
  return node;
}

Expression faulty(const Token& token, std::string message, std::string hint = {}) {
  return faulty(token, Fault{token.offset, std::move(message), std::move(hint)});
}

/// Puts `expression` under a fault node, if there is a fault.
void mark(Expression& expression, std::optional<Fault> fault) {
  if (!fault) return;
  Expression node = faulty(expression.token, std::move(*fault));
  node.operands.push_back(std::move(expression));
  expression = std::move(node);
}

/// Nothing for the logical connectives.
std::optional<Operator::Kind> operator_kind(const Token& token) {
  using enum Operator::Kind;
  constexpr auto spellings = std::to_array<std::pair<std::string_view, Operator::Kind>>({{"+", plus},
                                                                                         {"-", minus},
                                                                                         {"*", times},
                                                                                         {"/", divide},
                                                                                         {"%", remainder},
                                                                                         {"==", equal},
                                                                                         {"!=", unequal},
                                                                                         {"<", below},
                                                                                         {"<=", at_most},
                                                                                         {">", above},
                                                                                         {">=", at_least}});
  for (const auto& [spelling, kind] : spellings) {
    if (is(token, spelling)) return kind;
  }
  return std::nullopt;
}

Expression::Kind connective_kind(const Token& token) {
  if (is(token, "and") || is(token, "&&")) return Expression::Kind::conjunction;
  return is(token, "or") || is(token, "||") ? Expression::Kind::disjunction : Expression::Kind::implication;
}

Expression::Kind quantifier_kind(const Token& token) {
  using Kind = Expression::Kind;
  if (is(token, "forall")) return Kind::forall;
  if (is(token, "exists")) return Kind::exists;
  if (is(token, "sum")) return Kind::sum;
  return is(token, "min") ? Kind::least : Kind::greatest;
}

Expression::Kind temporal_kind(const syntax::Expression& formula) {
  using Kind = Expression::Kind;
  const Token& word = formula.token;
  if (is(word, "next")) return Kind::next;
  if (is(word, "always")) return Kind::always;
  if (is(word, "eventually")) return formula.operands.size() == 1 ? Kind::eventually : Kind::within;
  if (is(word, "until")) return Kind::until;
  return is(word, "weak") ? Kind::weak_until : Kind::release;
}

/// A point or a negative exponent makes a real.
Type type_of_number(std::string_view text) {
  return text.find_first_not_of("0123456789eE+") == std::string_view::npos ? Type::integer() : Type::real();
}

}  // namespace

Symbol ExpressionChecker::add_definition(const syntax::Definition& definition) {
  definitions_.push_back(&definition);
  return {Expression::Kind::call, Type::none(), definitions_.size() - 1};
}

// An outermost expression that needs new functions is checked again once their result types are known.
Expression ExpressionChecker::check(const syntax::Expression& expression) {
  if (is_inside_expression_) return dispatch(expression);
  // A definition sees the global names that exist where it is used, so a new name can change its meaning.
  if (std::exchange(global_count_, scope_.global_count()) != scope_.global_count()) functions_of_.clear();
  is_inside_expression_ = true;
  Expression result = dispatch(expression);
  while (!queue_.empty()) {
    check_queued_functions();
    result = dispatch(expression);
  }
  is_inside_expression_ = false;
  return result;
}

Expression ExpressionChecker::check_as(const Type& wanted, const syntax::Expression& expression) {
  Expression result = check(expression);
  mark(result, check_fits(result.token, wanted, result.type));
  return result;
}

Expression ExpressionChecker::check_numeric(const syntax::Expression& expression) {
  Expression result = check(expression);
  mark(result, check_number(result.token, result.type));
  return result;
}

std::vector<Range> ExpressionChecker::check_ranges(std::span<const syntax::Expression> ranges) {
  std::vector<Range> checked;
  for (const syntax::Expression& written : ranges) {
    Range range = {written.token, scope_.next_slot(), {}, nullptr};
    for (const syntax::Expression& end : written.operands)
      range.ends.push_back(check_as(Type::integer(), end));
    if (auto fault = scope_.declare_local(written.token, Type::integer())) {
      range.fault = std::make_shared<const Fault>(std::move(*fault));
    }
    checked.push_back(std::move(range));
  }
  return checked;
}

Expression ExpressionChecker::dispatch(const syntax::Expression& expression) {
  constexpr std::size_t work_per_node = 32;
  budget_.poll(work_per_node);
  using Form = syntax::Expression::Form;
  switch (expression.form) {
    case Form::number:
      return {Expression::Kind::number, type_of_number(expression.token.text), expression.token};
    case Form::name: return check_name(expression);
    case Form::call: return check_call(expression);
    case Form::prefix: return check_prefix(expression);
    case Form::conditional: return check_conditional(expression);
    case Form::quantifier: return check_quantifier(expression);
    case Form::temporal: return check_temporal(expression);
    case Form::range:
    case Form::chain: break;
  }
  assert(expression.form == Form::chain && "a range stands only in a quantifier or a loop");
  return check_chain(expression);
}

Expression ExpressionChecker::check_name(const syntax::Expression& name) {
  const Symbol* found = scope_.find(name.token.text);
  if (found == nullptr) return faulty(name.token, scope_.undeclared(name.token));
  const Symbol& symbol = *found;
  const std::size_t dimensions = dimensions_of(symbol);
  if (name.operands.size() != dimensions) {
    const std::string quoted = quote(name.token.text);
    return faulty(name.token, dimensions == 0 ? quoted + " is not an array"
                                              : fmt::format("{} takes {}", quoted,
                                                            count_of(dimensions, "index", "indices")));
  }
  if (symbol.kind == Expression::Kind::call) return check_use(symbol, name);
  Expression result = {symbol.kind, symbol.type, name.token, symbol.index};
  for (const syntax::Expression& index : name.operands)
    result.operands.push_back(check_as(Type::integer(), index));
  return result;
}

std::size_t ExpressionChecker::dimensions_of(const Symbol& symbol) const {
  if (symbol.kind == Expression::Kind::table) return model_.tables[symbol.index].dimensions.size();
  return symbol.kind == Expression::Kind::variable ? model_.variables[symbol.index].sizes.size() : 0;
}

Expression ExpressionChecker::check_call(const syntax::Expression& call) {
  const Token& name = call.token;
  const Symbol* symbol = scope_.find(name.text);
  if (symbol == nullptr) {
    const bool is_built_in = is(name, "abs") || is(name, "min") || is(name, "max");
    return is_built_in ? check_built_in(call) : faulty(name, scope_.undeclared(name));
  }
  if (symbol->kind == Expression::Kind::call) return check_use(*symbol, call);
  const bool is_array = dimensions_of(*symbol) > 0;
  return faulty(
      name, fmt::format("{} is not a function", quote(name.text)),
      is_array ? "an index goes in square brackets" : "a product needs its sign, as in x * (y + 1)");
}

Expression ExpressionChecker::check_built_in(const syntax::Expression& call) {
  const bool is_absolute = is(call.token, "abs");
  if (is_absolute ? call.operands.size() != 1 : call.operands.size() < 2) {
    return faulty(call.token, fmt::format("{} takes {}", quote(call.token.text),
                                          is_absolute ? "one number" : "two or more numbers"));
  }
  const auto extreme = is(call.token, "min") ? Expression::Kind::minimum : Expression::Kind::maximum;
  Expression result = {is_absolute ? Expression::Kind::absolute : extreme, Type::integer(), call.token};
  for (const syntax::Expression& operand : call.operands) {
    result.operands.push_back(check_numeric(operand));
    result.type = arithmetic(result.type, result.operands.back().type);
  }
  return result;
}

Expression ExpressionChecker::check_use(const Symbol& definition, const syntax::Expression& use) {
  const std::size_t wanted = definitions_[definition.index]->parameters.size();
  if (use.operands.size() != wanted) {
    return faulty(use.token, fmt::format("{} takes {}, not {}", quote(use.token.text),
                                         count_of(wanted, "argument"), use.operands.size()));
  }
  Expression call = {Expression::Kind::call, Type::none(), use.token};
  std::vector<Type> types;
  for (const syntax::Expression& argument : use.operands) {
    call.operands.push_back(check(argument));
    // The call is never made then, and so needs no function.
    if (call.operands.back().type == Type::none()) return std::move(call.operands.back());
    types.push_back(call.operands.back().type);
  }
  call.index = function_for(definition.index, std::move(types));
  call.type = model_.functions[call.index].result;
  if (current_function_) instances_[call.index].callers.insert(*current_function_);
  return call;
}

Expression ExpressionChecker::check_prefix(const syntax::Expression& prefix) {
  const bool is_minus = is(prefix.token, "-");
  Expression operand =
      is_minus ? check_numeric(prefix.operands[0]) : check_as(Type::condition(), prefix.operands[0]);
  Expression result = {is_minus ? Expression::Kind::minus : Expression::Kind::negation,
                       is_minus ? arithmetic(Type::integer(), operand.type) : Type::condition(),
                       prefix.token};
  result.operands.push_back(std::move(operand));
  return result;
}

Expression ExpressionChecker::check_conditional(const syntax::Expression& conditional) {
  Expression result = {Expression::Kind::conditional, Type::none(), conditional.token};
  result.operands.push_back(check_as(Type::condition(), conditional.operands[0]));
  for (const syntax::Expression& branch : std::span(conditional.operands).subspan(1)) {
    result.operands.push_back(check(branch));
    result.type = either(result.type, result.operands.back().type);
  }
  return result;
}

Expression ExpressionChecker::check_quantifier(const syntax::Expression& quantifier) {
  return scope_.in_block([&] {
    using Kind = Expression::Kind;
    Expression result = {quantifier_kind(quantifier.token), Type::condition(), quantifier.token};
    const bool is_number = result.kind != Kind::forall && result.kind != Kind::exists;
    result.ranges = check_ranges(std::span(quantifier.operands).first(quantifier.operands.size() - 1));
    const syntax::Expression& body = quantifier.operands.back();
    result.operands.push_back(is_number ? check_numeric(body) : check_as(Type::condition(), body));
    if (is_number) result.type = arithmetic(Type::integer(), result.operands[0].type);
    // A sum over an empty range is the integer 0.
    if (result.kind == Kind::sum) result.type = either(Type::integer(), result.type);
    return result;
  });
}

Expression ExpressionChecker::check_temporal(const syntax::Expression& formula) {
  Expression result = {temporal_kind(formula), Type::condition(), formula.token};
  std::span operands = formula.operands;
  if (result.kind == Expression::Kind::within) {
    result.operands.push_back(check_as(Type::integer(), operands[0]));
    operands = operands.subspan(1);
  }
  for (const syntax::Expression& written : operands) {
    Expression& operand = result.operands.emplace_back(check(written));
    std::optional<Fault> fault = check_fits(operand.token, Type::condition(), operand.type);
    if (fault) {
      fault->hint = fmt::format("{} is a temporal operator here; {}", quote(formula.token.text),
                                scope_.find(formula.token.text) != nullptr
                                    ? "an index goes in square brackets, and a product needs its sign"
                                    : "to compare the values of two states, keep the earlier in a variable");
    }
    mark(operand, std::move(fault));
  }
  return result;
}

Expression ExpressionChecker::check_chain(const syntax::Expression& chain) {
  std::vector<Operator> operators;
  for (const Token& token : chain.operators) {
    if (const auto kind = operator_kind(token)) operators.push_back({*kind, token});
  }
  if (!operators.empty()) {
    return operators[0].kind >= Operator::Kind::equal ? check_comparison(chain, std::move(operators))
                                                      : check_arithmetic(chain, std::move(operators));
  }
  Expression result = {connective_kind(chain.operators[0]), Type::condition(), chain.token};
  for (const syntax::Expression& operand : chain.operands) {
    result.operands.push_back(check_as(Type::condition(), operand));
  }
  return result;
}

Expression ExpressionChecker::check_comparison(const syntax::Expression& chain,
                                               std::vector<Operator> operators) {
  Expression result = {Expression::Kind::comparison, Type::condition(), chain.token};
  result.operands.push_back(check(chain.operands[0]));
  for (const Operator& relation : operators) {
    Expression right = check(chain.operands[result.operands.size()]);
    mark(right, check_alike(relation.token, result.operands.back().type, right.type));
    if (relation.kind >= Operator::Kind::below) mark(right, check_ordered(relation.token, right.type));
    result.operands.push_back(std::move(right));
  }
  result.operators = std::move(operators);
  return result;
}

Expression ExpressionChecker::check_arithmetic(const syntax::Expression& chain,
                                               std::vector<Operator> operators) {
  const bool adds = operators[0].kind <= Operator::Kind::minus;
  Expression result = {adds ? Expression::Kind::addition : Expression::Kind::multiplication, {}, chain.token};
  result.operands.push_back(check_numeric(chain.operands[0]));
  result.type = result.operands[0].type;
  for (const Operator& operation : operators) {
    Expression right = check_numeric(chain.operands[result.operands.size()]);
    if (operation.kind == Operator::Kind::remainder) {
      mark(right, check_remainder(operation.token, arithmetic(result.type, right.type)));
    }
    result.type = arithmetic(result.type, right.type);
    result.operands.push_back(std::move(right));
  }
  result.operators = std::move(operators);
  return result;
}

std::size_t ExpressionChecker::function_for(std::size_t definition, std::vector<Type> arguments) {
  // A definition with many parameters could be used with exponentially many lists of types. Past this many,
  // all further uses share one function, whose parameters have an open type.
  constexpr std::size_t max_functions_per_definition = 64;
  std::vector<std::size_t>& known = functions_of_[definition];
  const auto find = [&] {
    return std::ranges::find_if(
        known, [&](std::size_t index) { return model_.functions[index].parameters == arguments; });
  };
  if (find() == known.end() && known.size() >= max_functions_per_definition) {
    std::ranges::fill(arguments, Type::mixed());
  }
  if (const auto found = find(); found != known.end()) return *found;
  known.push_back(model_.functions.size());
  model_.functions.push_back({definitions_[definition]->name, std::move(arguments), Type::none(), {}});
  instances_.push_back({definitions_[definition]});
  enqueue(known.back());
  return known.back();
}

void ExpressionChecker::enqueue(std::size_t function) {
  if (!std::exchange(instances_[function].is_queued, true)) queue_.push_back(function);
}

void ExpressionChecker::check_queued_functions() {
  for (; !queue_.empty(); queue_.pop_front()) {
    const std::size_t index = queue_.front();
    instances_[index].is_queued = false;
    current_function_ = index;
    const syntax::Definition& definition = *instances_[index].definition;
    Expression body = scope_.in_function(definition.parameters, model_.functions[index].parameters,
                                         [&] { return dispatch(definition.body); });
    Function& function = model_.functions[index];
    const Type result = either(function.result, body.type);
    function.body = std::move(body);
    if (std::exchange(function.result, result) == result) continue;
    for (const std::size_t caller : instances_[index].callers) enqueue(caller);
  }
  current_function_.reset();
}

}  // namespace haven::language::typed
