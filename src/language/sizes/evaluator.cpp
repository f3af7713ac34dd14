#include "language/sizes/evaluator.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "language/expansion/expander.hpp"
#include "terms/numbers.hpp"

namespace haven::language::sized {

using Kind = typed::Expression::Kind;
using Relation = typed::Operator::Kind;

namespace {

constexpr const char* other_formula = "another formula than 'guarantee always' with a condition on one state";

}  // namespace

void Bindings::bind(typed::Slot slot, Cases value) {
  if (locals.size() <= slot) locals.resize(slot + 1);
  locals[slot] = std::move(value);
}

void Evaluator::refuse(const Token& where, std::string_view construct) const {
  source_.fail(where.offset, fmt::format("a game for every {} cannot have {}", size_name(), construct),
               Expander::sweep_hint);
}

void Evaluator::descend(const Token& where) {
  constexpr std::size_t max_depth = 400;
  constexpr std::size_t max_steps = 200'000;
  budget_.poll(32);
  if (++depth_ > max_depth) refuse(where, "a definition that uses itself so often");
  if (++steps_ > max_steps) refuse(where, fmt::format("more than {} steps", max_steps));
}

Cases Evaluator::value(const typed::Expression& expression) {
  descend(expression.token);
  Cases result = at(expression.token, [&] { return dispatch(expression); });
  --depth_;
  return result;
}

Condition Evaluator::invariant(const typed::Expression& formula) {
  descend(formula.token);
  Condition result;
  if (formula.kind == Kind::always) {
    result = condition(formula.operands[0]);
  } else if (formula.kind == Kind::conjunction) {
    for (const typed::Expression& part : formula.operands) result = logic_.both(result, invariant(part));
  } else if (formula.kind == Kind::forall) {
    result = at(formula.token, [&] { return quantifier(formula, 0, &Evaluator::invariant); });
  } else if (formula.kind == Kind::call) {
    std::vector<Cases> outer = std::exchange(bindings_.locals, arguments_of(formula));
    result = invariant(model_.functions[formula.index].body);
    bindings_.locals = std::move(outer);
  } else if (formula.kind == Kind::fault) {
    value(formula);
  } else {
    refuse(formula.token, other_formula);
  }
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
    case Kind::table: return look_up(expression);
    case Kind::local: return bindings_.locals[expression.index];
    case Kind::turn: return bindings_.turn;
    case Kind::call: return in_scope(arguments_of(expression), model_.functions[expression.index].body);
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
    case Kind::exists: return as_number(quantifier(expression, 0, &Evaluator::condition), logic_);
    case Kind::sum: return sum(expression, 0);
    case Kind::least:
    case Kind::greatest: return extreme_over_range(expression);
    case Kind::next:
    case Kind::always:
    case Kind::eventually:
    case Kind::within:
    case Kind::until:
    case Kind::weak_until:
    case Kind::release: throw NotRegular(other_formula);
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

std::vector<Cases> Evaluator::arguments_of(const typed::Expression& call) {
  std::vector<Cases> values;
  values.reserve(call.operands.size());
  for (const typed::Expression& argument : call.operands) values.push_back(value(argument));
  return values;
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

Cases Evaluator::extreme_over_range(const typed::Expression& expression) {
  Cases best;
  Condition has_none;
  for (const auto& [one, when] : attained(expression, 0)) {
    const Condition beats =
        expression.kind == Kind::least ? logic_.at_most(just(one), best) : logic_.at_most(best, just(one));
    best = logic_.choose(logic_.both(when, logic_.either(has_none, beats)), just(one), best);
    has_none = logic_.both(has_none, when.complement());
  }
  if (const auto where = size_with(has_none)) {
    source_.fail(expression.token.offset,
                 fmt::format("{} has no value over an empty range, as when {} = {}",
                             quote(expression.token.text), size_name(), *where),
                 fmt::format("rule that out with 'if' or 'assume {} >= ...'", size_name()));
  }
  return best;
}

Cases Evaluator::attained(const typed::Expression& expression, std::size_t range) {
  if (range == expression.ranges.size()) return value(expression.operands[0]);
  Cases all;
  const bool is_unrolled = unroll(expression.ranges[range], [&] {
    for (const auto& [one, when] : attained(expression, range + 1)) logic_.add_case(all, one, when);
  });
  if (is_unrolled) return all;
  over_cells(expression.ranges[range], [&](Track place, const Condition& is_in_range) {
    for (const auto& [one, when] : attained(expression, range + 1)) {
      if (!one.weights.empty())
        throw NotRegular("the least or greatest of indices, sizes or sums over the cells");
      logic_.add_case(all, one, logic_.exists(place, logic_.both(is_in_range, when)));
    }
  });
  return all;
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

Condition Evaluator::quantifier(const typed::Expression& expression, std::size_t range,
                                Condition (Evaluator::*body)(const typed::Expression&)) {
  if (range == expression.ranges.size()) return (this->*body)(expression.operands[0]);
  const bool is_all = expression.kind == Kind::forall;
  const auto witness = [&] {
    const Condition inner = quantifier(expression, range + 1, body);
    return is_all ? inner.complement() : inner;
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

}  // namespace haven::language::sized
