#include "terms/rewrite.hpp"

#include <algorithm>
#include <unordered_set>

namespace haven::terms {

Substitution::Substitution(const Terms& from, const Terms& to) {
  for (std::size_t i = 0; i < from.size(); ++i) results_.emplace(from[i], to[i]);
}

Substitution::Substitution(const Terms& variables, const Values& values) {
  for (const Term& variable : variables) {
    results_.emplace(variable, constant(variable->sort, values[variable->index]));
  }
}

Term Substitution::operator()(const Term& term) {
  if (const auto known = results_.find(term); known != results_.end()) return known->second;
  Terms operands;
  operands.reserve(term->operands.size());
  for (const Term& operand : term->operands) {
    operands.push_back((*this)(operand));
    const Term& last = operands.back();
    if ((term->op == Op::conjunction && is_false(last)) || (term->op == Op::disjunction && is_true(last))) {
      break;
    }
  }
  return results_.emplace(term, rebuild(term, operands)).first->second;
}

void for_each_node(const Term& term, const std::function<void(const Term&)>& visit) {
  std::unordered_set<const Node*> seen;
  const std::function<void(const Term&)> walk = [&](const Term& node) {
    if (!seen.insert(&*node).second) return;
    std::ranges::for_each(node->operands, std::cref(walk));
    visit(node);
  };
  walk(term);
}

Terms variables_in(const Term& term) {
  Terms variables;
  for_each_node(term, [&](const Term& node) {
    if (node->op == Op::variable) variables.push_back(node);
  });
  return variables;
}

Purified purify(const Term& term, Terms& variables, std::uint32_t first_free) {
  TermMap<Term> dependent;  // With what each becomes.
  for (const Term& variable : variables) dependent.emplace(variable, variable);
  Purified result;
  Terms definitions;
  for_each_node(term, [&](const Term& node) {
    if (std::ranges::none_of(node->operands,
                             [&](const Term& operand) { return dependent.contains(operand); })) {
      return;
    }
    Terms operands = node->operands;
    for (Term& operand : operands) {
      if (const auto found = dependent.find(operand); found != dependent.end()) operand = found->second;
    }
    if (node->op != Op::quotient && node->op != Op::remainder) {
      dependent.emplace(node, rebuild(node, operands));
      return;
    }
    variables.push_back(variable(first_free++, Sort::integer));
    result.meanings.push_back(quotient(node->operands[0], node->number));
    const Term rest = operands[0] - (node->number * variables.back());
    definitions.push_back(at_most(constant(0), rest) & below(rest, constant(node->number)));
    dependent.emplace(node, node->op == Op::quotient ? variables.back() : rest);
  });
  result.term = dependent.contains(term) ? dependent.at(term) : term;
  result.definitions = all_of(definitions);
  return result;
}

}  // namespace haven::terms
