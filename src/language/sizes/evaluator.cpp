#include "language/sizes/evaluator.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "language/expansion/expander.hpp"
#include "terms/numbers.hpp"

namespace haven::language::sized {

using Kind = typed::Expression::Kind;
using Relation = typed::Operator::Kind;

void Bindings::bind(typed::Slot slot, Cases value) {
  if (locals.size() <= slot) locals.resize(slot + 1);
  locals[slot] = std::move(value);
}

void Evaluator::refuse(const Token& where, std::string_view construct) const {
  source_.fail(where.offset, fmt::format("a game for every {} cannot have {}", size_name(), construct),
               Expander::sweep_hint);
}

Cases Evaluator::value(const typed::Expression& expression) {
  constexpr std::size_t max_depth = 400;
  constexpr std::size_t max_steps = 200'000;
  budget_.poll(32);
  if (++depth_ > max_depth) refuse(expression.token, "a definition that uses itself so often");
  if (++steps_ > max_steps) refuse(expression.token, fmt::format("more than {} steps", max_steps));
  Cases result = at(expression.token, [&] { return dispatch(expression); });
  --depth_;
  return result;
}

Condition Evaluator::condition(const typed::Expression& expression) {
  const Cases cases = value(expression);
  const auto truth = cases.find({1});
  return truth == cases.end() ? Condition(false) : truth->second;
}

Cases Evaluator::dispatch(const typed::Expression& expression) {
  switch (expression.kind) {
    case Kind::number: return literal(expression.token.text);
    case Kind::constant: return just({static_cast<std::int64_t>(expression.index)});
    case Kind::parameter: return parameter(expression);
    case Kind::variable: return read(expression, access(expression));
    case Kind::local: return bindings_.locals[expression.index];
    case Kind::turn: return bindings_.turn;
    case Kind::call: return call(expression);
    case Kind::negation: return as_number(condition(expression.operands[0]).complement(), logic_);
    case Kind::conjunction:
    case Kind::disjunction:
    case Kind::implication: return as_number(chain(expression), logic_);
    case Kind::comparison: return as_number(comparison(expression), logic_);
    case Kind::addition:
    case Kind::multiplication: return arithmetic(expression);
    case Kind::minus: return logic_.plus(just({}), value(expression.operands[0]), -1);
    case Kind::absolute:
    case Kind::minimum:
    case Kind::maximum: return extreme(expression);
    case Kind::conditional: return conditional(expression);
    case Kind::forall:
    case Kind::exists: return as_number(quantifier(expression, 0), logic_);
    case Kind::sum: return sum(expression, 0);
    case Kind::fault: break;
  }
  for (const typed::Expression& operand : expression.operands) value(operand);
  report(*expression.fault);
}

Cases Evaluator::literal(std::string_view text) {
  const auto number = terms::parse_number(text);
  const auto whole = number ? terms::to_int64(*number) : std::nullopt;
  if (!whole || *whole != static_cast<std::int32_t>(*whole)) throw NotRegular("the number " + quote(text));
  return logic_.plus(just({}), just({*whole}));
}

Cases Evaluator::parameter(const typed::Expression& expression) {
  if (expression.index == size_) return just(Linear::of(Linear::size));
  const typed::Parameter& parameter = model_.parameters[expression.index];
  const auto given = overrides_.find(std::string(parameter.name.text));
  if (given == overrides_.end()) return in_scope({}, parameter.default_value);
  if (given->second == "free") throw NotRegular("a second free parameter");
  const auto truth = parameter.type.is_number() ? std::nullopt : terms::parse_truth(given->second);
  return truth ? just({*truth ? 1 : 0}) : literal(given->second);
}

Cases Evaluator::call(const typed::Expression& expression) {
  std::vector<Cases> locals;
  locals.reserve(expression.operands.size());
  for (const typed::Expression& argument : expression.operands) locals.push_back(value(argument));
  return in_scope(std::move(locals), model_.functions[expression.index].body);
}

Cases Evaluator::in_scope(std::vector<Cases> locals, const typed::Expression& expression) {
  bindings_.locals.swap(locals);
  Cases result = value(expression);
  bindings_.locals.swap(locals);
  return result;
}

Cases Evaluator::arithmetic(const typed::Expression& chain) {
  Cases left = value(chain.operands[0]);
  for (std::size_t index = 0; index < chain.operators.size(); ++index) {
    const Cases right = value(chain.operands[index + 1]);
    left = at(chain.operators[index].token, [&] {
      switch (chain.operators[index].kind) {
        case Relation::plus: return logic_.plus(left, right);
        case Relation::minus: return logic_.plus(left, right, -1);
        case Relation::times: return logic_.times(left, right);
        case Relation::remainder: return logic_.remainder(left, right);
        default: break;
      }
      if (chain.type != typed::Type::integer()) throw NotRegular("a division of reals");
      return logic_.quotient(left, right);
    });
  }
  return left;
}

Cases Evaluator::extreme(const typed::Expression& expression) {
  Cases best = value(expression.operands[0]);
  const auto meet = [&](const Cases& other) {
    best = logic_.choose(
        expression.kind == Kind::minimum ? logic_.at_most(best, other) : logic_.at_most(other, best), best,
        other);
  };
  if (expression.kind == Kind::absolute) meet(logic_.plus(just({}), best, -1));
  for (const typed::Expression& operand : std::span(expression.operands).subspan(1)) meet(value(operand));
  return best;
}

Cases Evaluator::conditional(const typed::Expression& expression) {
  const Condition test = condition(expression.operands[0]);
  Cases then;
  Cases otherwise;
  assuming(test, [&] { then = value(expression.operands[1]); });
  assuming(test.complement(), [&] { otherwise = value(expression.operands[2]); });
  return logic_.choose(test, then, otherwise);
}

// All three are conjunctions, of operands that may be negated: a -> b is not (a and not b).
Condition Evaluator::chain(const typed::Expression& expression) {
  const bool is_and = expression.kind == Kind::conjunction;
  Condition unsettled;
  for (const typed::Expression& operand : expression.operands) {
    const bool is_premise = expression.kind == Kind::implication && &operand != &expression.operands.back();
    assuming(unsettled, [&] {
      const Condition part = condition(operand);
      unsettled = logic_.both(unsettled, is_and || is_premise ? part : part.complement());
    });
  }
  return is_and ? unsettled : unsettled.complement();
}

Condition Evaluator::comparison(const typed::Expression& chain) {
  Condition all;
  Cases first = value(chain.operands[0]);
  for (std::size_t index = 0; index < chain.operators.size(); ++index) {
    Cases second = value(chain.operands[index + 1]);
    all = logic_.both(all, at(chain.operators[index].token, [&] {
                        switch (chain.operators[index].kind) {
                          case Relation::equal: return logic_.equal(first, second);
                          case Relation::unequal: return logic_.equal(first, second).complement();
                          case Relation::below: return logic_.at_most(second, first).complement();
                          case Relation::at_most: return logic_.at_most(first, second);
                          case Relation::above: return logic_.at_most(first, second).complement();
                          default: return logic_.at_most(second, first);
                        }
                      }));
    first = std::move(second);
  }
  return all;
}

Condition Evaluator::quantifier(const typed::Expression& expression, std::size_t range) {
  if (range == expression.ranges.size()) return condition(expression.operands[0]);
  const bool is_all = expression.kind == Kind::forall;
  const auto witness = [&] {
    return is_all ? quantifier(expression, range + 1).complement() : quantifier(expression, range + 1);
  };
  Condition found(false);
  if (!unroll(expression.ranges[range], [&] { found = logic_.either(found, witness()); })) {
    over_cells(expression.ranges[range], [&](Track place, const Condition& is_in_range) {
      found = logic_.exists(place, logic_.both(is_in_range, witness()));
    });
  }
  return is_all ? found.complement() : found;
}

Cases Evaluator::sum(const typed::Expression& expression, std::size_t range) {
  if (range == expression.ranges.size()) return value(expression.operands[0]);
  Cases total = just({});
  if (!unroll(expression.ranges[range], [&] { total = logic_.plus(total, sum(expression, range + 1)); })) {
    over_cells(expression.ranges[range], [&](Track place, const Condition& is_in_range) {
      total = logic_.sum(place, logic_.choose(is_in_range, sum(expression, range + 1), just({})));
    });
  }
  return total;
}

std::pair<Cases, Cases> Evaluator::ends_of(const typed::Range& range) {
  if (range.ends.size() == 2) return {value(range.ends[0]), value(range.ends[1])};
  return {just({}), logic_.plus(value(range.ends[0]), just({-1}))};
}

bool Evaluator::unroll(const typed::Range& range, const std::function<void()>& action) {
  const auto [low, high] = ends_of(range);
  const auto first = constant_of(low);
  const auto last = constant_of(high);
  if (!first || !last) return false;
  if (*last - *first > Logic::max_count) refuse(range.name, "such a long range");
  for (std::int64_t index = *first; index <= *last; ++index) {
    if (range.fault) report(*range.fault);
    bindings_.bind(range.slot, just({index}));
    action();
  }
  return true;
}

// A place runs from 0 to N - 1. For a range such as 1..N, the index is the place plus a shift.
void Evaluator::over_cells(const typed::Range& range,
                           const std::function<void(Track, const Condition&)>& action) {
  const std::pair<Cases, Cases> ends = ends_of(range);
  const auto fits = [&](std::int64_t shift) {
    const Condition is_within =
        logic_.both(logic_.at_most(just({shift}), ends.first),
                    logic_.at_most(ends.second, just(Linear::of(Linear::size, shift - 1))));
    return !size_with(logic_.both(logic_.at_most(ends.first, ends.second), is_within.complement()));
  };
  const std::int64_t shift = fits(0) ? 0 : constant_of(ends.first).value_or(1);
  if (shift != 0 ? !fits(shift) : !fits(0)) refuse(range.name, "a range that is longer than the arrays");
  const Track place = logic_.new_track();
  const Cases index = just(Linear::of(place, shift));
  const Condition is_in_range =
      logic_.both(logic_.is_place(place),
                  logic_.both(logic_.at_most(ends.first, index), logic_.at_most(index, ends.second)));
  assuming(is_in_range, [&] {
    if (range.fault) report(*range.fault);
    bindings_.bind(range.slot, index);
    action(place, is_in_range);
  });
}

void Evaluator::assuming(const Condition& fact, const std::function<void()>& action) {
  if (fact.is_constant(false)) return;
  bindings_.facts.push_back(fact);
  action();
  bindings_.facts.pop_back();
}

// The innermost facts most often rule the condition out.
std::optional<std::size_t> Evaluator::size_with(const Condition& condition) {
  Condition all = condition;
  for (auto fact = bindings_.facts.rbegin();; ++fact) {
    const auto size = (sizes::SizeSet::of(all, budget_) & bindings_.sizes).first();
    if (!size || fact == bindings_.facts.rend()) return size;
    all = logic_.both(all, *fact);
  }
}

void Evaluator::require_within(const typed::Expression& variable, std::size_t dimension, const Cases& index,
                               const Linear& size) {
  const Condition is_outside =
      logic_.either(logic_.at_most(index, just({-1})), logic_.at_most(just(size), index));
  if (const auto where = size_with(is_outside)) {
    source_.fail(variable.operands[dimension].token.offset,
                 fmt::format("index out of range: this can be outside {} when {} = {}",
                             quote(variable.token.text), size_name(), *where),
                 fmt::format("rule that out with 'when', 'if' or 'assume {} >= ...', or wrap around with '%'",
                             size_name()));
  }
}

Evaluator::Access Evaluator::access(const typed::Expression& variable) {
  if (variable.index >= bindings_.placements.size())
    throw NotRegular("a declaration that depends on a variable");
  const Placement& placement = bindings_.placements[variable.index];
  Access result;
  Cases field = just({});
  for (std::size_t dimension = 0; dimension < placement.dimensions.size(); ++dimension) {
    const auto size = placement.dimensions[dimension];
    const Cases index = value(variable.operands[dimension]);
    require_within(variable, dimension, index, size ? Linear{*size} : Linear::of(Linear::size));
    if (!size) {
      result.index = index;
      continue;
    }
    Cases digit;
    for (std::int64_t one = 0; one < *size; ++one)
      logic_.add_case(digit, {one}, logic_.equal(index, just({one})));
    field = logic_.plus(digit, field, *size);
  }
  for (const auto& [offset, when] : field)
    result.fields.emplace_back(placement.first_field + static_cast<std::size_t>(offset.constant), when);
  return result;
}

Cases Evaluator::read(const typed::Expression& variable, const Access& where) {
  const std::optional<CellLoop>& loop = bindings_.loop;
  if (where.index && loop && loop->written.contains(variable.index) &&
      size_with(logic_.at_most(*where.index, just(Linear::of(loop->place, -1))))) {
    throw NotRegular(
        "a loop that reads an earlier cell of an array that it writes; read that from an argument that "
        "equals the array");
  }
  Cases result;
  for (const auto& [field, is_meant] : where.fields) {
    const Cases& stored = bindings_.store[field];
    for (const auto& [one, when] : where.index ? logic_.at(stored, cell_, *where.index) : stored)
      logic_.add_case(result, one, logic_.both(is_meant, when));
  }
  return result;
}

}  // namespace haven::language::sized
