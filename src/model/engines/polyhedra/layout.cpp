#include "model/engines/polyhedra/layout.hpp"

#include <unordered_set>

#include "model/engines/polyhedra/control.hpp"
#include "model/proof/split_set.hpp"

namespace haven::model::polyhedral {
namespace {

using terms::Op;
using TermSet = std::unordered_set<Term, terms::TermHash>;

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
  for (const Term& variable : control) add_all(move.next[variable_of(variable)->index]);
  return selecting;
}

}  // namespace

Layout::Layout(const Game& game, Terms control, Space& space, Budget& budget)
    : game_(game),
      control_(std::move(control)),
      control_index_(game.variables.size()),
      dimensions_(game.variables.size()) {
  constexpr std::size_t max_choices = 256;
  constexpr int very_few_values = 3;
  for (std::size_t index = 0; index < control_.size(); ++index)
    control_index_[variable_of(control_[index])->index] = index;
  for (const Term& variable : game.state) {
    const auto index = control_index(variable);
    if (index && control_[*index] == variable) continue;
    data_.push_back(variable);
    Term meaning = index ? quotient(variable, control_[*index]->number) : variable;
    if (variable->sort == Sort::boolean) meaning = choose(variable, terms::constant(1), terms::constant(0));
    dimensions_[variable->index] = add_dimension(space, meaning);
  }
  for (const Move& move : game.moves) {
    const TermSet selecting = selecting_arguments(move, control_);
    terms::Bounds bounds(move.arguments.empty() ? Term() : move.guard);
    Terms chosen = move.arguments;
    std::erase_if(chosen, [&](const Term& argument) {
      return !selecting.contains(argument) && !has_few_values(bounds, argument, very_few_values);
    });
    if (count_choices(move, chosen) > few_choices)
      std::erase_if(chosen, [&](const Term& argument) { return !selecting.contains(argument); });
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

std::optional<Rational> Layout::modulus_of(const Term& variable) const {
  const auto index = control_index(variable);
  return index && control_[*index] != variable ? std::optional(Rational(control_[*index]->number))
                                               : std::nullopt;
}

// With the remainder known, the quotient is linear, which is easier for Z3 and for people.
Term Layout::term_of(const ControlValues& location, const Term& data) const {
  Terms quotients;
  Terms linear;
  for (std::size_t index = 0; index < control_.size(); ++index) {
    const Term& divided = control_[index];
    if (divided->op != Op::remainder) continue;
    quotients.push_back(quotient(divided->operands[0], divided->number));
    linear.push_back((1 / divided->number) * (divided->operands[0] - terms::constant(location[index])));
  }
  return term_of(location) & (quotients.empty() ? data : terms::Substitution(quotients, linear)(data));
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
