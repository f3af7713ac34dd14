#include "model/engines/cubes.hpp"

#include <algorithm>
#include <ranges>

#include "model/ground_moves.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

using terms::Op;

Term with_equations_joined(Terms literals) {
  for (Term& literal : literals) {
    if (literal->op != Op::at_most) continue;
    const Term bound = terms::constant(literal->number);
    const auto opposite = std::ranges::find(literals, at_most(bound, left_side(literal)));
    if (opposite != literals.end()) literal = *opposite = equal(left_side(literal), bound);
  }

  return all_of(literals);
}

/// Each literal of the second cube is one of the first, or a looser bound on the same sum.
bool plainly_implies(const Term& cube, const Term& other) {
  const Terms given = conjuncts(cube);
  return std::ranges::all_of(conjuncts(other), [&](const Term& wanted) {
    return std::ranges::any_of(given, [&](const Term& literal) {
      const bool is_bound = wanted->op == Op::at_most || wanted->op == Op::below;
      return literal == wanted ||
             (is_bound && is_comparison(literal) && literal->operands == wanted->operands &&
              literal->number < wanted->number && literal->weights == wanted->weights);
    });
  });
}

}  // namespace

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

CubeUnion::CubeUnion(const Game& game, Budget& budget)
    : game_(game),
      budget_(budget),
      tuning_(tuning_for(game)),
      plain_(game.variables.size(), budget, tuning_) {
  plain_.add(game.domain);
  restart_solvers();
}

Terms CubeUnion::added_since(std::size_t first) const {
  Terms parts;
  for (const Cube& cube : cubes_) {
    if (cube.addition >= first) parts.push_back(cube.term);
  }
  return parts;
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
  constexpr std::size_t tolerated_dead_cubes = 16;  // A solver still holds the cubes that were pruned.
  if (pruned_since_restart_ > tolerated_dead_cubes + cubes_.size()) {
    restart_solvers();
  } else {
    outside_->add(!set(addition));
    beyond_->add(!set(addition));
  }
  return true;
}

// A literal goes if the cube without it still lies within the union and the new region together. Each
// unsatisfiable core may take others with it. The longest literals are tried first, as simple cubes are less
// often replaced by later ones.
Term CubeUnion::enlarge(Terms literals) {
  std::ranges::stable_sort(literals, {}, [](const Term& literal) { return literal->operands.size(); });
  Terms kept = literals;
  for (const Term& literal : std::views::reverse(literals)) {
    Terms without = kept;
    if (std::erase(without, literal) > 0 && !beyond_->check(without)) kept = beyond_->core(without);
  }
  for (Term& literal : kept) loosen(kept, literal);
  return with_equations_joined(std::move(kept));
}

// Over the integers, neighbouring cubes need not overlap, so dropping literals would never join them. `bound`
// is one of the literals and cannot be dropped. It moves out as far as it can, by bisection.
void CubeUnion::loosen(Terms& literals, Term& bound) {
  if (bound->op != Op::at_most || left_side(bound)->sort != Sort::integer) return;
  const Term sum = left_side(bound);
  const Term original = bound;
  Number fits = bound->number;
  const auto moves_by = [&](const Number& stride) {
    budget_.poll(64);
    bound = at_most(sum, terms::constant(fits + stride));
    if (beyond_->check(literals)) return false;
    fits += stride;
    return true;
  };
  Number stride = 1;
  while (moves_by(stride)) stride *= 2;
  for (stride /= 2; stride >= 1; stride /= 2) moves_by(stride);
  bound = at_most(sum, terms::constant(fits));
  if (bound == original) return;
  // A bound that has only passed values that the other literals rule out reads better where it was.
  Terms gained = literals;
  gained.push_back(!original);
  if (!plain_.check(gained)) bound = original;
}

// A cube needs a look only if a newer one has taken its witness. The cubes go to the solver once, each behind
// a switch of its own.
void CubeUnion::prune(std::size_t first_new) {
  Terms switches;
  plain_.push();
  for (std::size_t index = 0; index < cubes_.size(); ++index) {
    Cube& cube = cubes_[index];
    const auto rivals = std::span(cubes_).subspan(std::max(first_new, index + 1));
    budget_.poll(16 * rivals.size());
    const Values witness = cube.witness.value_or(Values());
    terms::Evaluator at_witness(witness);
    if (std::ranges::none_of(rivals, [&](const Cube& rival) { return at_witness.holds(rival.term); })) {
      continue;
    }
    cube.witness.reset();
    if (std::ranges::any_of(rivals,
                            [&](const Cube& rival) { return plainly_implies(cube.term, rival.term); })) {
      continue;
    }
    while (switches.size() < cubes_.size()) {
      const Term& term = cubes_[switches.size()].term;
      switches.push_back(
          variable(static_cast<std::uint32_t>(game_.variables.size() + switches.size()), Sort::boolean));
      plain_.add((!switches.back()) | !term);
    }
    Terms alone = conjuncts(cube.term);
    for (std::size_t other = 0; other < cubes_.size(); ++other) {
      if (cubes_[other].witness) alone.push_back(switches[other]);
    }
    if (plain_.check(alone)) cube.witness = plain_.model();
  }
  plain_.pop();
  pruned_since_restart_ += std::erase_if(cubes_, [](const Cube& cube) { return !cube.witness; });
}

void CubeUnion::restart_solvers() {
  pruned_since_restart_ = 0;
  for (auto* solver : {&outside_, &beyond_}) {
    *solver = std::make_unique<solvers::Smt>(game_.variables.size(), budget_, tuning_);
    (*solver)->add(game_.domain & !set());
  }
}

}  // namespace haven::model
