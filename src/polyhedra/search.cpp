#include "polyhedra/search.hpp"

#include <algorithm>
#include <cassert>

#include "polyhedra/projection.hpp"

namespace haven::polyhedra {
namespace {

/// Branch and bound need not end on an unbounded polyhedron. It gets one step for each dimension, and these.
constexpr std::size_t spare_roundings = 12;

template <std::size_t bits>
bool blames_any_from(const std::bitset<bits>& blame, std::size_t position) {
  return (blame >> std::min(position, bits - 1)).any();
}

template <std::size_t bits>
void forget_from(std::bitset<bits>& blame, std::size_t position) {
  if (position < bits) blame &= ~(~std::bitset<bits>() << position);
}

}  // namespace

bool Search::find(const Polyhedron& within) {
  exclude_ = nullptr;
  return run(within);
}

void Search::enumerate(const Polyhedron& within, const std::function<void()>& exclude) {
  exclude_ = &exclude;
  run(within);
}

bool Search::run(const Polyhedron& within) {
  used_.clear();
  if (within.is_plainly_empty()) return false;
  const std::size_t base = simplex_.size();
  simplex_.push(within);
  Blame blame;
  const bool is_found = descend(blame, spare_roundings + simplex_.point().finite.size());
  simplex_.truncate(base);
  return is_found;
}

bool Search::descend(Blame& blame, std::size_t roundings_left) {
  if (!simplex_.check()) {
    blame.reset();
    for (const std::size_t position : simplex_.conflict()) blame.set(std::min(position, blame_bits - 1));
    return false;
  }
  if (const auto clause = broken_clause()) return branch(*clause, blame, roundings_left);
  if (const auto dimension = roundings_left > 0 ? fractional_dimension() : std::nullopt)
    return round(*dimension, blame, roundings_left - 1);
  if (exclude_ == nullptr) return true;
  (*exclude_)();
  const auto clause = broken_clause();
  if (!clause) throw GaveUp("a search made no progress, which is a fault in haven");
  return branch(*clause, blame, roundings_left);
}

// The clause with the fewest ways for each of its earlier dead ends fails soonest (Boussemart and others,
// ECAI 2004). Of those, the newest tends to exclude the most.
std::optional<std::size_t> Search::broken_clause() {
  const Point& here = point();
  std::optional<std::size_t> best;
  std::size_t ways = 1;
  std::size_t weight = 0;
  std::size_t steps = clauses_.size();
  for (std::size_t index = clauses_.size(); index-- > 0 && (!best || ways > 1);) {
    const Clause& clause = clauses_[index];
    if (!clause.is_enabled || (clause.ways() > 1 && clause.ways() * weight >= ways * clause.weight)) continue;
    steps += clause.ways();
    const bool holds =
        clause.avoided != nullptr
            ? std::ranges::any_of(*clause.avoided,
                                  [&](const Constraint& constraint) { return here.violates(constraint); })
            : std::ranges::any_of(*clause.required, [&](const Polyhedron& part) { return here.is_in(part); });
    if (holds) continue;
    best = index;
    ways = clause.ways();
    weight = clause.weight;
  }
  space_.spend(steps * here.denominator.cost());
  return best;
}

// Once a way with a single constraint has failed, the later ways may assume its negation.
bool Search::branch(std::size_t clause, Blame& blame, std::size_t roundings_left) {
  const Clause ways = clauses_[clause];
  const std::size_t base = simplex_.size();
  const std::size_t used_before = used_.size();
  Blame total;
  for (std::size_t way = 0; way < ways.ways(); ++way) {
    const std::size_t start = simplex_.size();
    const std::size_t used_by_others = used_.size();
    if (ways.avoided != nullptr) {
      simplex_.push(negation((*ways.avoided)[way]));
    } else {
      simplex_.push((*ways.required)[way]);
    }
    if (descend(blame, roundings_left)) return true;
    simplex_.truncate(start);
    if (!blames_any_from(blame, base)) {
      used_.erase(used_.begin() + static_cast<std::ptrdiff_t>(used_before),
                  used_.begin() + static_cast<std::ptrdiff_t>(used_by_others));
      simplex_.truncate(base);
      return false;
    }
    total |= blame;
    if (!blames_any_from(blame, start)) break;
    if (ways.avoided != nullptr) {
      simplex_.push((*ways.avoided)[way]);
    } else if ((*ways.required)[way].size() == 1) {
      simplex_.push(negation((*ways.required)[way][0]));
    }
  }
  simplex_.truncate(base);
  blame = total;
  forget_from(blame, base);
  ++clauses_[clause].weight;
  if (exclude_ == nullptr) used_.push_back(clause);
  return false;
}

std::optional<Dimension> Search::fractional_dimension() const {
  const Point& here = point();
  for (Dimension dimension = 0; dimension < here.finite.size(); ++dimension) {
    if (!space_.is_integer(dimension)) continue;
    const Integer& value = here.finite[dimension];
    if (!here.infinitesimal[dimension].is_zero() || value / here.denominator * here.denominator != value)
      return dimension;
  }
  return std::nullopt;
}

bool Search::round(Dimension dimension, Blame& blame, std::size_t roundings_left) {
  const Form* axis = space_.axis(dimension);
  const Constraint below =
      bounded(axis, point().value_of(*axis), point().infinitesimal[dimension].sign() < 0);
  const std::size_t base = simplex_.size();
  Blame total;
  const std::size_t clauses = clauses_.size();
  for (const Constraint& side : {below, negation(below)}) {
    // What has been excluded meanwhile may leave no point at all, whole or not.
    if (clauses_.size() > clauses) return descend(blame, roundings_left + 1);
    simplex_.push(side);
    if (descend(blame, roundings_left)) return true;
    simplex_.truncate(base);
    if (!blames_any_from(blame, base)) return false;
    total |= blame;
  }
  blame = total;
  forget_from(blame, base);
  return false;
}

// Of the constraints that the point violates, one on a form that the cube has already adds no new direction.
void separate(Polyhedron& cube, const Polyhedron& avoided, const Point& point) {
  const Constraint* best = nullptr;
  std::size_t best_cost = std::numeric_limits<std::size_t>::max();
  for (const Constraint& constraint : avoided) {
    if (!point.violates(constraint)) continue;
    const Constraint* known = cube.find(constraint.form->opposite);
    if (known != nullptr && implies(*known, negation(constraint))) return;
    const std::size_t cost = known != nullptr ? 0 : constraint.form->weights.size();
    if (cost < best_cost) {
      best = &constraint;
      best_cost = cost;
    }
  }
  if (best == nullptr) throw GaveUp("a point lies in a set that it was to avoid, which is a fault in haven");
  cube.add(negation(*best));
}

std::size_t cheapest_part(const Union& parts, const Polyhedron& cube, const Point& point) {
  std::size_t best = parts.size();
  std::size_t best_cost = std::numeric_limits<std::size_t>::max();
  for (std::size_t index = 0; index < parts.size() && best_cost > 0; ++index) {
    if (!point.is_in(parts[index])) continue;
    std::size_t cost = 0;
    for (const Constraint& constraint : parts[index]) {
      const Constraint* known = cube.find(constraint.form);
      if (known == nullptr) cost += 1;
      if (known == nullptr || !implies(*known, constraint)) cost += 1;
    }
    if (cost < best_cost) {
      best = index;
      best_cost = cost;
    }
  }
  assert(best < parts.size());
  return best;
}

std::optional<Union> complement(Space& space, const Union& parts, const Polyhedron& context,
                                std::size_t most) {
  std::deque<Polyhedron> found;
  Search search(space, context);
  for (const Polyhedron& part : parts) search.avoid(part);
  search.enumerate({}, [&] {
    Polyhedron cube;  // Past the limit it stays the whole space, which ends the search.
    if (found.size() < most) {
      for (const Polyhedron& part : parts) separate(cube, part, search.point());
    }
    search.avoid(found.emplace_back(without_redundancy(space, cube, context)));
  });
  return found.size() <= most ? std::optional(Union(found.begin(), found.end())) : std::nullopt;
}

}  // namespace haven::polyhedra
