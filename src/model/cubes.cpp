#include "model/cubes.hpp"

#include <algorithm>

#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

using terms::Op;

/// Each half of an equation can then be dropped alone.
Terms with_equations_split(const Terms& literals) {
  Terms split;
  for (const Term& literal : literals) {
    if (literal->op != Op::equal) {
      split.push_back(literal);
      continue;
    }
    split.push_back(at_most(left_side(literal), terms::constant(literal->number)));
    split.push_back(at_most(terms::constant(literal->number), left_side(literal)));
  }
  return conjuncts(all_of(split));
}

Term with_equations_joined(Terms literals) {
  for (Term& literal : literals) {
    if (literal->op != Op::at_most) continue;
    const Term bound = terms::constant(literal->number);
    const auto opposite = std::ranges::find(literals, at_most(bound, left_side(literal)));
    if (opposite != literals.end()) literal = *opposite = equal(left_side(literal), bound);
  }
  std::ranges::stable_partition(literals, [](const Term& literal) { return !is_comparison(literal); });
  return all_of(literals);
}

}  // namespace

CubeUnion::CubeUnion(const Game& game, Budget& budget)
    : game_(game), budget_(budget), plain_(game.variables.size(), budget) {
  plain_.add(game.domain);
  restart_solvers();
}

Term CubeUnion::set(std::size_t first) const {
  Terms parts;
  for (const Cube& cube : cubes_) {
    if (cube.addition >= first) parts.push_back(cube.term);
  }
  return any_of(parts);
}

bool CubeUnion::add(const Term& region, const Term& hint) {
  const std::size_t addition = additions_++;
  if (is_false(region) || is_false(hint)) return false;
  const std::size_t first_new = cubes_.size();
  outside_->push();
  outside_->add(region & hint);
  while (outside_->check()) {
    if (cubes_.size() == first_new) {
      beyond_->push();
      beyond_->add(!region);
    }
    Values state = outside_->model();
    const Term cube = enlarge(with_equations_split(implicant(region, state)));
    outside_->add(!cube);
    cubes_.push_back({cube, std::move(state), addition});
  }
  outside_->pop();
  if (cubes_.size() == first_new) return false;
  beyond_->pop();
  prune(first_new);
  if (pruned_since_restart_ > 16 + cubes_.size()) {
    restart_solvers();
  } else {
    outside_->add(!set(addition));
    beyond_->add(!set(addition));
  }
  return true;
}

// A literal goes if the cube without it still lies within the union and the new region together. Each
// unsatisfiable core may take others with it.
Term CubeUnion::enlarge(const Terms& literals) {
  Terms kept = literals;
  for (const Term& literal : literals) {
    Terms without = kept;
    if (std::erase(without, literal) > 0 && !beyond_->check(without)) kept = beyond_->core(without);
  }
  return with_equations_joined(std::move(kept));
}

// A cube needs a look only if a newer one has taken its witness.
void CubeUnion::prune(std::size_t first_new) {
  for (std::size_t index = 0; index < cubes_.size(); ++index) {
    Cube& cube = cubes_[index];
    const auto rivals = std::span(cubes_).subspan(std::max(first_new, index + 1));
    budget_.poll(16 * rivals.size());
    terms::Evaluator at_witness(*cube.witness);
    if (std::ranges::none_of(rivals, [&](const Cube& rival) { return at_witness.holds(rival.term); }))
      continue;
    Terms alone = {cube.term};
    for (const Cube& other : cubes_) {
      if (&other != &cube && other.witness) alone.push_back(!other.term);
    }
    cube.witness = plain_.find(all_of(alone));
  }
  pruned_since_restart_ += std::erase_if(cubes_, [](const Cube& cube) { return !cube.witness; });
}

void CubeUnion::restart_solvers() {
  pruned_since_restart_ = 0;
  for (auto* solver : {&outside_, &beyond_}) {
    *solver = std::make_unique<solvers::Smt>(game_.variables.size(), budget_);
    (*solver)->add(game_.domain & !set());
  }
}

}  // namespace haven::model
