#include "language/expansion/goal.hpp"

#include <set>

#include "temporal/monitor.hpp"
#include "terms/rewrite.hpp"

namespace haven::language {
namespace {

using terms::Term;
using terms::Terms;

/// Those of variables, of arrays as a whole, and of cases.
std::set<std::string> names_in_use(const model::Game& game) {
  std::set<std::string> names;
  for (const model::Variable& variable : game.variables) {
    names.insert(variable.name.substr(0, variable.name.find('[')));
    names.insert(variable.cases.begin(), variable.cases.end());
  }
  return names;
}

/// After state variables have been put before them.
void renumber_arguments(model::Move& move, std::size_t added) {
  if (move.arguments.empty() || added == 0) return;
  const Terms old = move.arguments;
  for (Term& argument : move.arguments)
    argument = terms::variable(argument->index + static_cast<std::uint32_t>(added), argument->sort);
  terms::Substitution renumber(old, move.arguments);
  move.guard = renumber(move.guard);
  move.written_guard = renumber(move.written_guard);
  move.when = renumber(move.when);
  for (Term& value : move.next) value = renumber(value);
  for (model::RangeCheck& check : move.range_checks) check.holds = renumber(check.holds);
}

/// Its registers become the last state variables. Each move updates them from the state that it leaves.
temporal::Monitor add_monitor(model::Game& game, const temporal::Formula& formula,
                              temporal::OnViolation on_violation, Budget& budget) {
  const std::size_t before = game.state.size();
  std::set<std::string> taken = names_in_use(game);
  const auto make_variable = [&](std::string name, terms::Sort sort) {
    while (!taken.insert(name).second) name += '_';
    const std::size_t index = game.state.size();
    game.variables.insert(game.variables.begin() + static_cast<std::ptrdiff_t>(index), {std::move(name)});
    return game.state.emplace_back(terms::variable(static_cast<std::uint32_t>(index), sort));
  };
  temporal::Monitor monitor = monitor_for(formula, on_violation, make_variable, budget);
  Terms ranges = {game.domain};
  Terms starts = {game.initial};
  game.registers.assign(game.state.begin() + static_cast<std::ptrdiff_t>(before), game.state.end());
  Terms next = game.registers;
  for (const auto& [variable, value, high] : monitor.registers) {
    if (variable->sort != terms::Sort::boolean)
      ranges.push_back(at_most(terms::constant(0), variable) & at_most(variable, terms::constant(high)));
    starts.push_back(equal(variable, constant(variable->sort, 0)));
    next[variable->index - before] = value;
  }
  game.domain = all_of(ranges);
  game.initial = all_of(starts) & game.domain;
  for (model::Move& move : game.moves) {
    budget.poll(64 * game.state.size());
    renumber_arguments(move, next.size());
    move.next.insert(move.next.end(), next.begin(), next.end());
  }
  return monitor;
}

/// Player 0 has to meet the formula, unless she comes to a target first.
model::Game with_formula(model::Game game, const Term& safe, const temporal::Formula& formula,
                         Budget& budget) {
  // A play that breaks the formula may yet come to a target.
  const bool has_targets = game.goal == model::Goal::reachability;
  const temporal::Monitor monitor = add_monitor(
      game, formula, has_targets ? temporal::OnViolation::goes_on : temporal::OnViolation::stops, budget);
  const Term unsafe = has_targets ? !safe : (!safe) | monitor.violated;
  if (!has_targets && formula->classes.safety) {
    game.targets = unsafe;
    return game;
  }
  const Term reached = has_targets ? std::exchange(game.targets, {}) : terms::truth(false);
  game.goal = model::Goal::parity;
  game.priority = monitor.priority;
  end_plays_at(game, unsafe, reached);
  return game;
}

model::Game with_formulas(model::Game game, const GoalParts& parts, Budget& budget) {
  try {
    // To reach a target is the only way to win a play that meets the assumptions.
    const temporal::Formula guaranteed =
        parts.guarantees.empty() ? temporal::Formula(terms::truth(false)) : all_of(parts.guarantees);
    return with_formula(std::move(game), parts.safe, (!all_of(parts.assumptions)) | guaranteed, budget);
  } catch (const temporal::TooLarge& error) {
    parts.place.fail(error.what());
  } catch (const terms::TooDeep& error) {
    parts.place.fail(error.what());
  }
}

}  // namespace

model::Game with_goal(model::Game game, const GoalParts& parts, Budget& budget) {
  const bool has_objective = game.goal != model::Goal::safety;
  if (parts.guarantees.empty() && !has_objective) {
    game.targets = !parts.safe;
    return game;
  }
  if (parts.guarantees.empty() && parts.assumptions.empty()) {
    end_plays_at(game, !parts.safe, terms::truth(false));
    return game;
  }
  if (parts.assumptions.empty()) return with_formulas(std::move(game), parts, budget);
  const auto arena = std::make_shared<model::Game>(game);
  arena->goal = model::Goal::safety;
  game = with_formulas(std::move(game), parts, budget);
  game.against_assumptions = [arena, bare = GoalParts{parts.safe, parts.assumptions, {}, parts.place}](
                                 Budget& limits) { return with_formulas(*arena, bare, limits); };
  return game;
}

}  // namespace haven::language
