#include "model/engines/polyhedra/control.hpp"

#include <map>
#include <unordered_set>

#include "terms/numbers.hpp"

namespace haven::model::polyhedral {
namespace {

using terms::Op;
using TermSet = std::unordered_set<Term, terms::TermHash>;

/// Whether a value is picked from a few: constants, small arguments, or copies of `control`.
bool is_selected(const Term& value, const Game& game, const TermSet& control, terms::Bounds& bounds,
                 TermSet& seen) {
  constexpr int few_argument_values = 12;
  if (control.contains(value) || !seen.insert(value).second) return true;
  if (is_number(value)) return terms::to_int64(abs(value->number)).has_value();
  if (value->op == Op::choice) {
    return is_selected(value->operands[1], game, control, bounds, seen) &&
           is_selected(value->operands[2], game, control, bounds, seen);
  }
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

/// A variable that is added to a divided one needs the same modulus.
void add_remainders(const Game& game, const Terms& periods, Terms& control) {
  constexpr int max_residues = 4096;
  constexpr std::uint32_t max_followed_depth = 16;  // Shared terms are walked as trees.
  constexpr int few_quotients = 4;
  terms::Bounds domain(game.domain);
  std::map<std::uint32_t, mpz_class> moduli;
  const std::function<void(const Term&, const Number&)> divide = [&](const Term& term,
                                                                     const Number& divisor) {
    if (term->op == Op::sum || term->op == Op::choice) {
      for (const Term& operand : term->operands) divide(operand, divisor);
    }
    if (term->op != Op::variable || term->sort != Sort::integer || term->index >= game.state.size()) return;
    const auto count = domain.of(term).count();
    if ((count && *count <= few_quotients * divisor) || std::ranges::count(control, term) > 0) return;
    mpz_class& modulus = moduli.try_emplace(term->index, 1).first->second;
    if (modulus % divisor.get_num() == 0) return;
    modulus = lcm(modulus, divisor.get_num());
    for (const Move& move : game.moves) {
      if (move.next[term->index]->depth <= max_followed_depth) divide(move.next[term->index], divisor);
    }
  };
  Terms uses = all_terms(game);
  uses.insert(uses.end(), periods.begin(), periods.end());
  for (const Term& use : uses) {
    for_each_node(use, [&](const Term& node) {
      if ((node->op == Op::remainder || node->op == Op::quotient) && node->depth <= max_followed_depth)
        divide(node->operands[0], node->number);
    });
  }
  mpz_class residues = 1;
  for (const auto& [index, modulus] : moduli) {
    if (residues * modulus > max_residues) continue;
    residues *= modulus;
    control.push_back(remainder(game.state[index], modulus));
  }
}

}  // namespace

bool has_few_values(terms::Bounds& bounds, const Term& term, int most) {
  const terms::Interval& range = bounds.of(term);
  return term->sort != Sort::real && range.count().value_or(most + 1) <= most &&
         terms::to_int64(abs(range.low.value_or(0)) + most);
}

std::vector<Terms> control_candidates(const Game& game, const Terms& periods) {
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
  if (const Terms parts = conjuncts(game.player1_moves); !parts.empty() && parts[0]->op == Op::variable)
    candidates[2].push_back(parts[0]);
  if (counter_states > max_counter_states) candidates.erase(candidates.begin());
  candidates.erase(std::ranges::unique(candidates).begin(), candidates.end());
  for (Terms& control : candidates) add_remainders(game, periods, control);
  return candidates;
}

}  // namespace haven::model::polyhedral
