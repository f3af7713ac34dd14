#include "model/engines/polyhedra/layout.hpp"

#include <unordered_set>

#include "terms/numbers.hpp"

namespace haven::model::polyhedral {
namespace {

using terms::Op;
using TermSet = std::unordered_set<Term, terms::TermHash>;

/// Beyond this many values, a variable or an argument is better off as a dimension.
constexpr int few_values = 32;

bool has_few_values(terms::Bounds& bounds, const Term& term, int most = few_values) {
  const terms::Interval& range = bounds.of(term);
  return term->sort != Sort::real && range.count().value_or(most + 1) <= most &&
         terms::to_int64(abs(range.low.value_or(0)) + most);
}

/// Whether a value is picked from a few: constants, small arguments, or copies of `control`.
bool is_selected(const Term& value, const Game& game, const TermSet& control, terms::Bounds& bounds,
                 TermSet& seen) {
  constexpr int few_argument_values = 12;
  if (control.contains(value) || !seen.insert(value).second) return true;
  if (is_number(value)) return terms::to_int64(abs(value->number)).has_value();
  if (value->op == Op::choice)
    return is_selected(value->operands[1], game, control, bounds, seen) &&
           is_selected(value->operands[2], game, control, bounds, seen);
  const bool reads_state = std::ranges::any_of(
      variables_in(value), [&](const Term& variable) { return variable->index < game.state.size(); });
  return !reads_state && has_few_values(bounds, value, few_argument_values);
}

bool is_symbolic(const Game& game, const Term& variable) {
  return variable->sort == Sort::boolean || !game.variables[variable->index].cases.empty();
}

/// The largest set of variables whose values only ever come from each other and from a few others.
TermSet selected_variables(const Game& game) {
  terms::Bounds initial(game.initial);
  TermSet selected;
  for (const Term& variable : game.state) {
    if (is_symbolic(game, variable) || (!is_parameter(game, variable) && has_few_values(initial, variable)))
      selected.insert(variable);
  }
  for (std::size_t before = 0; std::exchange(before, selected.size()) != selected.size();) {
    for (const Move& move : game.moves) {
      terms::Bounds bounds(move.arguments.empty() ? Term() : move.guard);
      for (const Term& variable : game.state) {
        if (!selected.contains(variable) || is_symbolic(game, variable)) continue;
        TermSet seen;
        if (!is_selected(move.next[variable->index], game, selected, bounds, seen)) selected.erase(variable);
      }
    }
  }
  return selected;
}

/// The arguments that an index, a remainder or a control variable depends on.
TermSet selecting_arguments(const Move& move, const Terms& control) {
  TermSet selecting;
  if (move.arguments.empty()) return selecting;
  const auto add_all = [&](const Term& term) {
    for (const Term& variable : variables_in(term)) selecting.insert(variable);
  };
  Terms uses = move.next;
  uses.push_back(move.guard);
  for (const Term& use : uses) {
    for_each_node(use, [&](const Term& node) {
      if (node->op == Op::remainder || node->op == Op::quotient ||
          (node->op == Op::equal && node->operands.size() == 1))
        add_all(node);
    });
  }
  for (const Term& variable : control) add_all(move.next[variable->index]);
  return selecting;
}

}  // namespace

std::vector<Terms> control_candidates(const Game& game) {
  constexpr int max_counter_states = 100;
  const TermSet selected = selected_variables(game);
  terms::Bounds domain(game.domain);
  std::vector<Terms> candidates(3);
  Number counter_states = 1;
  for (const Term& variable : game.state) {
    std::size_t sets = selected.contains(variable) ? 2 : 0;
    if (sets == 0 && !is_parameter(game, variable) && has_few_values(domain, variable)) {
      counter_states *= domain.of(variable).count().value_or(1);
      sets = 1;
    }
    for (std::size_t set = 0; set < sets; ++set) candidates[set].push_back(variable);
  }
  // The last resort keeps the turn, and an enumeration that is the only one, such as a program counter.
  Terms enumerations;
  std::ranges::copy_if(game.state, std::back_inserter(enumerations), [&](const Term& variable) {
    return variable->sort == Sort::integer && is_symbolic(game, variable);
  });
  candidates[2] = enumerations.size() == 1 ? enumerations : Terms();
  if (game.player1_moves->op == Op::variable) candidates[2].push_back(game.player1_moves);
  if (counter_states > max_counter_states) candidates.erase(candidates.begin());
  candidates.erase(std::ranges::unique(candidates).begin(), candidates.end());
  return candidates;
}

Layout::Layout(const Game& game, Terms control, Space& space, Budget& budget)
    : game_(game),
      control_(std::move(control)),
      control_index_(game.variables.size()),
      dimensions_(game.variables.size()) {
  constexpr std::size_t max_choices = 256;
  constexpr int very_few_values = 3;
  for (std::size_t index = 0; index < control_.size(); ++index)
    control_index_[control_[index]->index] = index;
  for (const Term& variable : game.state) {
    if (control_index(variable)) continue;
    data_.push_back(variable);
    dimensions_[variable->index] = add_dimension(
        space, variable->sort == Sort::boolean ? choose(variable, terms::constant(1), terms::constant(0))
                                               : variable);
  }
  for (const Move& move : game.moves) {
    const TermSet selecting = selecting_arguments(move, control_);
    terms::Bounds bounds(move.arguments.empty() ? Term() : move.guard);
    Terms chosen = move.arguments;
    std::erase_if(chosen, [&](const Term& argument) {
      return !selecting.contains(argument) && !has_few_values(bounds, argument, very_few_values);
    });
    ground(game, move, chosen, max_choices, moves_, budget);
  }
  place_arguments(space);
  for (std::size_t depth = 0; depth < max_loop_depth; ++depth) {
    const auto index = static_cast<std::uint32_t>(game.variables.size() + depth);
    starting_ranks_.at(depth) = {add_dimension(space, terms::variable(index, Sort::real)),
                                 add_dimension(space, terms::variable(index, Sort::integer))};
  }
  spare_ = add_dimension(space, terms::constant(Number(1, 2)));
}

Dimension Layout::add_dimension(Space& space, const Term& meaning) {
  meanings_.push_back(meaning);
  return space.add_dimension(meaning->sort != Sort::real);
}

void Layout::place_arguments(Space& space) {
  std::array<std::vector<Dimension>, 2> slots;  // Real, and integer.
  const Move* placed = nullptr;
  for (const GroundMove& step : moves_) {
    if (std::exchange(placed, step.move) == step.move) continue;
    std::array<std::size_t, 2> used = {0, 0};
    for (const Term& argument : step.arguments) {
      const std::size_t sort = argument->sort == Sort::real ? 0 : 1;
      if (used.at(sort) == slots.at(sort).size()) slots.at(sort).push_back(add_dimension(space, argument));
      dimensions_[argument->index] = slots.at(sort)[used.at(sort)++];
    }
  }
}

Term Layout::term_of(const ControlValues& location) const {
  Terms equations;
  for (std::size_t index = 0; index < control_.size(); ++index) {
    equations.push_back(equal(control_[index], constant(control_[index]->sort, location[index])));
  }
  return all_of(equations);
}

Term Layout::term_of(const Affine& affine) const {
  Terms operands;
  Values weights;
  for (const auto& [dimension, weight] : affine.weights) {
    operands.push_back(meanings_[dimension]);
    weights.push_back(weight.to_mpq());
  }
  return sum(operands, weights, affine.constant.to_mpq());
}

Term Layout::term_of(const Polyhedron& polyhedron) const {
  Terms literals;
  for (const Constraint& constraint : polyhedron) {
    const Term left = term_of(Affine::of(*constraint.form));
    const Term right = terms::constant(constraint.bound.to_mpq());
    const Constraint* opposite = polyhedron.find(constraint.form->opposite);
    if (opposite != nullptr && opposite->bound == -constraint.bound && !polyhedron.is_plainly_empty()) {
      literals.push_back(equal(left, right));
    } else {
      literals.push_back(constraint.is_strict ? below(left, right) : at_most(left, right));
    }
  }
  return all_of(literals);
}

Term Layout::term_of(const Union& parts) const {
  Terms all;
  all.reserve(parts.size());
  for (const Polyhedron& part : parts) all.push_back(term_of(part));
  return any_of(all);
}

}  // namespace haven::model::polyhedral
