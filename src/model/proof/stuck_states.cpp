// An instance of an option puts terms over the state in place of its arguments. Wherever an instance holds,
// the option is open, however the terms were chosen. So if some instances cover all states, none is stuck,
// and that is a question without a quantifier.
//
// At a state that no instance covers, the search finds arguments that work, and slides each to its nearest
// bound (Loos and Weispfenning, 1993). A few instances mostly do, such as "brake fully". Where they do not,
// Z3 gets the quantifier.
#include "model/proof/stuck_states.hpp"

#include <algorithm>

#include "model/ground_moves.hpp"
#include "model/proof/cases.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

constexpr std::size_t max_instances = 64;

bool mentions(const Term& term, const Term& variable) {
  return std::ranges::count(variables_in(term), variable) > 0;
}

/// What a comparison says of one variable: that it is equal to `value`, or above it, or below it.
struct Bound {
  Term value;
  int side;  ///< -1 for a lower bound, 0 for an equation, and 1 for an upper bound.
  bool is_strict;
};

/// Nothing if the variable is not simply one of the summands, or the value might not be of its sort.
std::optional<Bound> bound_on(const Term& variable, const Term& literal) {
  const auto found = std::ranges::find(literal->operands, variable);
  if (!is_comparison(literal) || found == literal->operands.end()) return std::nullopt;
  const Number& weight = literal->weights[static_cast<std::size_t>(found - literal->operands.begin())];
  const Term rest = terms::constant(literal->number) - left_side(literal) + (weight * variable);
  const Term value = (1 / weight) * rest;
  if (mentions(rest, variable) || (variable->sort == Sort::integer && value->sort != Sort::integer))
    return std::nullopt;
  return Bound{value, literal->op == terms::Op::equal ? 0 : sgn(weight), literal->op == terms::Op::below};
}

/// Removes the arguments that an equation defines.
void solve_equations(Option& option) {
  std::erase_if(option.arguments, [&](const Term& argument) {
    for (const Term& part : conjuncts(option.condition)) {
      const auto bound = part->op == terms::Op::equal ? bound_on(argument, part) : std::nullopt;
      if (!bound) continue;
      option.condition = terms::Substitution({argument}, Terms{bound->value})(option.condition);
      return true;
    }
    return false;
  });
}

/// Parts with no argument in common. The option is open where all of them are.
std::vector<Option> independent_parts(const Option& option) {
  std::vector<Option> parts;
  for (const Term& conjunct : conjuncts(option.condition)) {
    Option merged = {variables_in(conjunct), conjunct};
    std::erase_if(merged.arguments,
                  [&](const Term& variable) { return std::ranges::count(option.arguments, variable) == 0; });
    std::erase_if(parts, [&](const Option& part) {
      if (std::ranges::find_first_of(part.arguments, merged.arguments) == part.arguments.end()) return false;
      merged.condition = part.condition & merged.condition;
      for (const Term& argument : part.arguments) {
        if (std::ranges::count(merged.arguments, argument) == 0) merged.arguments.push_back(argument);
      }
      return true;
    });
    parts.push_back(std::move(merged));
  }
  return parts;
}

/// The disjunction over all values of the arguments, if those are few.
std::optional<Term> written_out(const Option& option, Budget& budget) {
  terms::Bounds bounds(option.condition);
  Terms cases = {option.condition};
  for (const Term& argument : option.arguments) {
    const terms::Interval range = bounds.of(argument);
    if (argument->sort == Sort::real || range.count().value_or(few_choices + 1) * cases.size() > few_choices)
      return std::nullopt;
    Terms more;
    for (Number value = range.low.value_or(0); value <= range.high; value += 1) {
      budget.poll(64 * cases.size());
      std::ranges::transform(cases, std::back_inserter(more),
                             terms::Substitution({argument}, Terms{constant(argument->sort, value)}));
    }
    cases = std::move(more);
  }
  return any_of(cases);
}

/// The same option with fewer arguments. A switch for each of 16 heaters is 16 small choices, not one of
/// 65,536.
Option with_fewer_arguments(Option option, Budget& budget) {
  solve_equations(option);
  Terms arguments;
  Terms conditions;
  for (const Option& part : independent_parts(option)) {
    const std::optional<Term> cases = written_out(part, budget);
    conditions.push_back(cases.value_or(part.condition));
    if (!cases) arguments.insert(arguments.end(), part.arguments.begin(), part.arguments.end());
  }
  return {arguments, all_of(conditions)};
}

/// A term for `argument` with which the literals still hold at `values`.
Term term_for(const Term& argument, const Terms& literals, const Values& values) {
  Term as_it_is = constant(argument->sort, values[argument->index]);
  std::optional<Bound> lower;
  std::optional<Bound> upper;
  for (const Term& literal : literals) {
    if (!mentions(literal, argument)) continue;
    const std::optional<Bound> bound = bound_on(argument, literal);
    if (!bound) return as_it_is;
    if (bound->side == 0) return bound->value;
    std::optional<Bound>& nearest = bound->side < 0 ? lower : upper;
    const int order = nearest ? bound->side * sgn(evaluate(bound->value - nearest->value, values)) : -1;
    if (order < 0 || (order == 0 && bound->is_strict)) nearest = bound;
  }
  const auto rank = [](const std::optional<Bound>& bound) {
    if (!bound || bound->is_strict) return 0;
    return is_number(bound->value) ? 2 : 1;
  };
  if (const auto& best = rank(lower) >= rank(upper) ? lower : upper; best && !best->is_strict)
    return best->value;
  if (argument->sort != Sort::real) return as_it_is;
  if (lower && upper) return Number(1, 2) * (lower->value + upper->value);
  if (lower) return lower->value + terms::constant(1);
  return upper ? upper->value - terms::constant(1) : as_it_is;
}

/// `values` has the state, and arguments that satisfy the condition.
Term instance_at(const Option& option, Values values) {
  Terms literals = implicant(option.condition, values);
  Terms chosen = option.arguments;
  for (const Term& argument : option.arguments) {
    const Term term = term_for(argument, literals, values);
    values[argument->index] = evaluate(term, values);
    terms::Substitution put({argument}, Terms{term});
    for (Terms* all : {&literals, &chosen}) std::ranges::transform(*all, all->begin(), std::ref(put));
  }
  return terms::Substitution(option.arguments, chosen)(option.condition);
}

}  // namespace

std::optional<Term> StuckStates::open_instance(const std::vector<Option>& options, const Values& state) {
  solvers::Smt& inner = inner_ ? *inner_ : inner_.emplace(variables_, budget_, tuning_);
  for (const Option& option : options) {
    Terms fixed = variables_in(option.condition);
    std::erase_if(fixed,
                  [&](const Term& variable) { return std::ranges::count(option.arguments, variable) > 0; });
    auto values = inner.find(terms::Substitution(fixed, state)(option.condition));
    if (!values) continue;
    for (const Term& variable : fixed) (*values)[variable->index] = state[variable->index];
    if (!holds(option.condition, *values)) throw GaveUp("Z3 gave a witness that is none");
    return instance_at(option, std::move(*values));
  }
  return std::nullopt;
}

std::optional<Values> StuckStates::find(const Term& states, std::vector<Option> options) {
  Terms known = {states};
  std::erase_if(options, [&](Option& option) {
    if (!option.arguments.empty()) option = with_fewer_arguments(std::move(option), budget_);
    if (option.arguments.empty()) known.push_back(!option.condition);
    return option.arguments.empty();
  });
  const Term candidates = all_of(known);
  std::optional<Values> state = find_by_cases(outer_, candidates);
  if (options.empty() || !state) return state;

  outer_.push();
  outer_.add(candidates);
  std::size_t instances = 0;
  for (; state && instances < max_instances; ++instances) {
    const std::optional<Term> instance = open_instance(options, *state);
    if (!instance) break;
    state = find_by_cases(outer_, !*instance);
    outer_.add(!*instance);
  }
  outer_.pop();
  if (!state || instances < max_instances) return state;

  Terms arguments;
  Terms closed;
  for (const Option& option : options) {
    closed.push_back(!option.condition);
    for (const Term& argument : option.arguments) {
      if (std::ranges::count(arguments, argument) == 0) arguments.push_back(argument);
    }
  }
  return outer_.find_for_all(candidates, arguments, all_of(closed));
}

}  // namespace haven::model
