#include "model/proof/cases.hpp"

#include <algorithm>

namespace haven::model {

std::optional<terms::Values> find_by_cases(solvers::Smt& smt, const terms::Term& formula) {
  constexpr std::ptrdiff_t many_cases = 8;
  const auto is_compound = [](const terms::Term& term) {
    return term->op != terms::Op::variable && !is_comparison(term);
  };
  terms::Terms common = conjuncts(formula);
  terms::Terms refutations;  // The negation of each case.
  auto split = common.end();
  std::ptrdiff_t most = many_cases - 1;
  for (auto part = common.begin(); part != common.end(); ++part) {
    terms::Terms parts = is_compound(*part) ? conjuncts(!*part) : terms::Terms();
    if (const auto count = std::ranges::count_if(parts, is_compound); count > most) {
      most = count;
      split = part;
      refutations = std::move(parts);
    }
  }
  if (split == common.end()) return smt.find(formula);
  common.erase(split);
  smt.push();
  smt.add(all_of(common));
  std::optional<terms::Values> values;
  for (const terms::Term& refutation : refutations) {
    if (!values) values = smt.find(!refutation);
  }
  smt.pop();
  return values;
}

}  // namespace haven::model
