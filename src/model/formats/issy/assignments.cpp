// An equation among the guard's conjuncts gives a variable its value. Where equations stand only within a
// disjunction, each alternative becomes a case, which the system may choose. An engine then sees `x' = x + 1
// || x' = x - 1` as two steps, and not as a choice among all integers.
#include "model/formats/issy/assignments.hpp"

#include <algorithm>

namespace haven::model::issy {
namespace {

using terms::Op;

/// The formula holds if one of them does. Just itself, if it is no disjunction.
Terms alternatives_of(const Term& formula) {
  const bool is_negated = formula->op == Op::negation;
  const Term& inner = is_negated ? formula->operands[0] : formula;
  if (inner->op == Op::choice) {
    const Terms& parts = inner->operands;
    return {parts[0] & (is_negated ? !parts[1] : parts[1]),
            (!parts[0]) & (is_negated ? !parts[2] : parts[2])};
  }
  Terms alternatives = conjuncts(!formula);
  for (Term& alternative : alternatives) alternative = !alternative;
  return alternatives;
}

class Solver {
 public:
  Solver(std::uint32_t first_open, Budget& budget) : first_open_(first_open), budget_(budget) {}

  std::vector<Case> solve(Case whole, std::size_t most) {
    std::vector<Case> done;
    // Cases that turn out false do not count towards `most`, and there can be exponentially many.
    std::size_t splits_left = 16 * most;
    for (std::vector pending = {std::move(whole)}; !pending.empty();) {
      Case one = std::move(pending.back());
      pending.pop_back();
      while (assign(one) || propagate(one)) {
      }
      if (is_false(one.guard)) continue;
      const std::vector<Case> parts = splits_left == 0 ? std::vector<Case>() : split(one);
      if (parts.empty() || done.size() + pending.size() + parts.size() > most) {
        done.push_back(std::move(one));
      } else {
        --splits_left;
        pending.insert(pending.end(), parts.rbegin(), parts.rend());
      }
    }
    return done;
  }

 private:
  [[nodiscard]] bool is_open(const Term& term) const {
    return term->op == Op::variable && term->index >= first_open_;
  }

  /// An open variable and its value, if the formula says just that.
  [[nodiscard]] std::optional<std::pair<Term, Term>> definition_in(const Term& formula) const {
    const auto unless_circular = [](const Term& variable, const Term& value) {
      return std::ranges::count(variables_in(value), variable) == 0
                 ? std::optional(std::pair(variable, value))
                 : std::nullopt;
    };
    const Terms& parts = formula->operands;
    if (is_open(formula)) return {{formula, terms::truth(true)}};
    if (formula->op == Op::negation && is_open(parts[0])) return {{parts[0], terms::truth(false)}};
    if (formula->op == Op::choice && parts[2] == !parts[1]) {
      if (is_open(parts[0])) return unless_circular(parts[0], parts[1]);
      if (is_open(parts[1])) return unless_circular(parts[1], parts[0]);
    }
    for (std::size_t index = 0; formula->op == Op::equal && index < parts.size(); ++index) {
      if (!is_open(parts[index])) continue;
      const Term value = parts[index] + ((1 / formula->weights[index]) *
                                         (terms::constant(formula->number) - left_side(formula)));
      if (value->sort <= parts[index]->sort) return unless_circular(parts[index], value);
    }
    return std::nullopt;
  }

  void substitute(Case& one, terms::Substitution put) {
    budget_.poll(64 * (1 + one.results.size()));
    one.guard = put(one.guard);
    std::ranges::transform(one.results, one.results.begin(), std::ref(put));
  }

  /// Takes all definitions at once that need no open variable, or else one that does.
  bool assign(Case& one) {
    terms::TermMap<Term> values;
    // The equation goes too, as one of truth values would stay behind as `b <-> b`, and so read `b`.
    const auto take = [&](const Term& equation, const std::pair<Term, Term>& definition) {
      if (values.insert(definition).second) values.emplace(equation, Term());
    };
    std::optional<std::pair<Term, std::pair<Term, Term>>> dependent;
    for (const Term& part : conjuncts(one.guard)) {
      const auto definition = definition_in(part);
      if (!definition) continue;
      if (open_variables(definition->second, first_open_).empty()) take(part, *definition);
      if (!dependent) dependent.emplace(part, *definition);
    }
    if (!dependent) return false;
    if (values.empty()) take(dependent->first, dependent->second);
    Terms from;
    Terms to;
    for (const auto& [term, value] : values) {
      from.push_back(term);
      to.push_back(value);
    }
    substitute(one, {from, to});
    return true;
  }

  /// Each conjunct is true within the others and the results. That shrinks terms, so it cannot go on for
  /// ever.
  bool propagate(Case& one) {
    const Terms facts = conjuncts(one.guard);
    Terms from;
    Terms to;
    for (const Term& fact : facts) {
      from.insert(from.end(), {fact, !fact});
      to.insert(to.end(), {terms::truth(true), terms::truth(false)});
    }
    budget_.poll(64 * (facts.size() + one.results.size()));
    terms::Substitution know(from, to);
    Terms simpler;
    for (const Term& fact : facts) {
      if (know(fact) == know(!fact) || is_false(know(fact))) simpler.push_back(terms::truth(false));
      const bool is_negated = fact->op == Op::negation;
      const Term& inner = is_negated ? fact->operands[0] : fact;
      Terms operands = inner->operands;
      std::ranges::transform(operands, operands.begin(), std::ref(know));
      simpler.push_back(is_negated ? !rebuild(inner, operands) : rebuild(inner, operands));
    }
    std::ranges::transform(one.results, one.results.begin(), std::ref(know));
    one.guard = all_of(simpler);
    return conjuncts(one.guard) != facts;
  }

  /// Whether some way to give the formula this truth value has an equation for an open number.
  bool can_define(const Term& formula, bool truth) {
    auto& known = can_define_.at(truth ? 1 : 0);
    if (const auto found = known.find(formula); found != known.end()) return found->second;
    const Terms& parts = formula->operands;
    bool can = formula->op == Op::equal && truth && definition_in(formula);
    if (!is_comparison(formula)) {
      can = std::ranges::any_of(
                parts,
                [&](const Term& part) { return can_define(part, truth != (formula->op == Op::negation)); }) ||
            (formula->op == Op::choice && can_define(parts[0], !truth));
    }
    return known.emplace(formula, can).first->second;
  }

  std::vector<Case> split(const Case& one) {
    Terms facts = conjuncts(one.guard);
    for (Term& fact : facts) {
      if (!can_define(fact, true)) continue;
      // Where an alternative without open variables holds, she needs none of the others.
      Terms alternatives = alternatives_of(fact);
      Terms settled;
      std::erase_if(alternatives, [&](const Term& alternative) {
        if (open_variables(alternative, first_open_).empty()) settled.push_back(alternative);
        return !settled.empty() && settled.back() == alternative;
      });
      fact = any_of(settled);
      std::vector<Case> parts = {{all_of(facts), one.results}};
      for (const Term& alternative : alternatives) {
        fact = alternative & !any_of(settled);
        parts.push_back({all_of(facts), one.results});
      }
      return parts;
    }
    for (std::size_t index = 0; index < one.results.size(); ++index) {
      const Term& result = one.results[index];
      if (result->sort != Sort::boolean || !(can_define(result, true) || can_define(result, false))) continue;
      std::vector<Case> parts = {{one.guard & result, one.results}, {one.guard & !result, one.results}};
      parts[0].results[index] = terms::truth(true);
      parts[1].results[index] = terms::truth(false);
      return parts;
    }
    return {};
  }

  std::uint32_t first_open_;
  Budget& budget_;
  std::array<terms::TermMap<bool>, 2> can_define_;
};

}  // namespace

std::vector<Case> solve_for_next_values(Case whole, std::uint32_t first_open, std::size_t most,
                                        Budget& budget) {
  return Solver(first_open, budget).solve(std::move(whole), most);
}

Terms open_variables(const Term& term, std::uint32_t first_open) {
  Terms variables = variables_in(term);
  std::erase_if(variables, [&](const Term& variable) { return variable->index < first_open; });
  return variables;
}

}  // namespace haven::model::issy
