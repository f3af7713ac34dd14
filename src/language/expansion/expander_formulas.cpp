// The Expander's treatment of temporal operators. A condition stays a term until one of them is part of it.
#include <fmt/core.h>

#include "language/expansion/expander.hpp"
#include "language/typed/search.hpp"

namespace haven::language {
namespace {

Value temporal_value(temporal::Formula formula, const Token& cause) {
  return {{},
          typed::Type::condition(),
          false,
          std::make_shared<const Temporal>(Temporal{std::move(formula), cause})};
}

template <class Connect>
Value connected(const std::vector<Value>& conditions, Connect connect) {
  const auto temporal =
      std::ranges::find_if(conditions, [](const Value& one) { return one.temporal != nullptr; });
  if (temporal == conditions.end()) {
    terms::Terms parts;
    parts.reserve(conditions.size());
    for (const Value& condition : conditions) parts.push_back(condition.term);
    return {connect(parts)};
  }
  temporal::Formulas parts;
  parts.reserve(conditions.size());
  for (const Value& condition : conditions) parts.push_back(condition.formula());
  return temporal_value(connect(parts), temporal->temporal->cause);
}

}  // namespace

Value negation_of(const Value& condition) {
  if (!condition.temporal) return {!condition.term};
  return temporal_value(!condition.temporal->formula, condition.temporal->cause);
}

Value conjunction_of(const std::vector<Value>& conditions) {
  return connected(conditions, [](const auto& parts) { return all_of(parts); });
}

Value disjunction_of(const std::vector<Value>& conditions) {
  return connected(conditions, [](const auto& parts) { return any_of(parts); });
}

Value choice_of(const Value& test, const Value& then, const Value& otherwise) {
  if (!test.temporal && !then.temporal && !otherwise.temporal)
    return {choose(test.term, then.term, otherwise.term)};
  return disjunction_of({conjunction_of({test, then}), conjunction_of({negation_of(test), otherwise})});
}

Value Expander::temporal_operator(const typed::Expression& expression) {
  using Kind = typed::Expression::Kind;
  const auto operand = [&](std::size_t index) { return formula(expression.operands[index]).formula(); };
  const auto result = [&](temporal::Formula made) {
    return temporal_value(std::move(made), expression.token);
  };
  if (expression.kind == Kind::within) {
    const std::uint32_t steps = deadline(expression.operands[0]);
    return result(eventually_within(steps, operand(1)));
  }
  const temporal::Formula first = operand(0);
  switch (expression.kind) {
    case Kind::next: return result(temporal::next(first));
    case Kind::always: return result(always(first));
    case Kind::eventually: return result(eventually(first));
    case Kind::until: return result(until(first, operand(1)));
    case Kind::weak_until: return result(weak_until(first, operand(1)));
    default: return result(release(first, operand(1)));
  }
}

std::uint32_t Expander::deadline(const typed::Expression& bound) {
  constexpr std::uint32_t max_deadline = 1'000'000'000;
  const terms::Term steps = unchanging(typed::Type::integer(), bound);
  if (!is_number(steps)) fail(bound.token, "a deadline cannot depend on a free parameter", sweep_hint);
  if (steps->number < 0 || steps->number > max_deadline) {
    fail(bound.token,
         fmt::format("a deadline is from 0 to {}, and this is {}", max_deadline, steps->number.get_str()));
  }
  return static_cast<std::uint32_t>(steps->number.get_num().get_ui());
}

bool Expander::looks_ahead(std::size_t function) {
  const auto [entry, is_new] = looks_ahead_.try_emplace(function);
  if (is_new) entry->second = has_node(model_, model_.functions[function].body, typed::is_temporal, budget_);
  return entry->second;
}

Value Expander::in_any_state(const std::function<Value()>& action) {
  terms::Terms& facts = environment_.facts;
  const auto lasting = static_cast<std::ptrdiff_t>(environment_.lasting_facts);
  const terms::Terms passing(facts.begin() + lasting, facts.end());
  facts.resize(environment_.lasting_facts);
  Value result = action();
  facts.insert(facts.end(), passing.begin(), passing.end());
  return result;
}

}  // namespace haven::language
