#include "polyhedra/region.hpp"

#include <algorithm>
#include <span>

namespace haven::polyhedra {
namespace {

/// Makes polyhedra as large as a union allows.
class Enlarger {
 public:
  Enlarger(Space& space, const Polyhedron& context) : beyond_(space, context) {}

  /// Keeps a reference to `polyhedron`.
  void allow(const Polyhedron& polyhedron) {
    beyond_.avoid(polyhedron);
    allowed_.push_back(&polyhedron);
  }

  /// Adds to `used` which of the allowed polyhedra the gain lies in. Long constraints are tried first, as
  /// simple polyhedra are less often replaced by later ones.
  Polyhedron enlarge(Polyhedron cube, std::vector<std::size_t>& used) {
    std::vector<Constraint> constraints(cube.begin(), cube.end());
    std::ranges::stable_sort(constraints, std::greater(),
                             [](const Constraint& constraint) { return constraint.form->weights.size(); });
    std::vector<std::pair<Constraint, Rational>> needed;  // With a value at which the union ends.
    for (const Constraint& constraint : constraints) {
      cube.remove(constraint.form);
      if (is_covered(cube & Polyhedron{negation(constraint)}, used)) continue;
      cube.add(constraint);
      needed.emplace_back(constraint, beyond_.point().value_of(*constraint.form));
    }
    for (const auto& [constraint, too_far] : needed) loosen(cube, constraint, too_far, used);
    return cube;
  }

 private:
  bool is_covered(const Polyhedron& polyhedron, std::vector<std::size_t>& used) {
    if (beyond_.find(polyhedron)) return false;
    used.insert(used.end(), beyond_.clauses_used().begin(), beyond_.clauses_used().end());
    return true;
  }

  /// Two intervals that touch are one, though neither can lose a bound. So a bound moves out to where another
  /// polyhedron has it, if the union reaches that far.
  void loosen(Polyhedron& cube, const Constraint& constraint, Rational too_far,
              std::vector<std::size_t>& used) {
    constexpr int max_tries = 3;
    const Constraint* failed = nullptr;
    for (int tries = 0; tries < max_tries; ++tries) {
      const Constraint* loosest = &constraint;
      for (const Polyhedron* other : allowed_) {
        const Constraint* bound = other->find(constraint.form);
        if (bound == nullptr || bound->bound > too_far || (failed != nullptr && implies(*failed, *bound)))
          continue;
        if (!implies(*bound, *loosest)) loosest = bound;
      }
      if (loosest == &constraint) return;
      Polyhedron larger = cube;
      larger.remove(constraint.form);
      larger.add(*loosest);
      if (is_covered(larger & Polyhedron{negation(constraint)}, used)) {
        cube = std::move(larger);
        return;
      }
      failed = loosest;
      too_far = beyond_.point().value_of(*constraint.form);
    }
  }

  Search beyond_;
  std::vector<const Polyhedron*> allowed_;
};

}  // namespace

Union Region::polyhedra() const {
  Union all;
  all.reserve(cubes_.size());
  for (const Cube& cube : cubes_) all.push_back(cube.polyhedron);
  return all;
}

Search Region::outside(Space& space, const Polyhedron& context) const {
  Search search(space, context);
  for (const Cube& cube : cubes_) search.avoid(cube.polyhedron);
  return search;
}

bool Region::add(Space& space, const Polyhedron& context, const Union& parts, const Recorder& record) {
  std::vector<std::size_t> order;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    space.spend(1 + cubes_.size());
    if (std::ranges::none_of(
            cubes_, [&](const Cube& cube) { return parts[index].is_plainly_within(cube.polyhedron); }))
      order.push_back(index);
  }
  if (order.empty()) return false;
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return parts[index].size(); });
  const std::size_t first_new = cubes_.size();
  cubes_.reserve(first_new + order.size());  // The searches refer to the cubes.
  Search uncovered = outside(space, context);
  std::erase_if(order, [&](std::size_t index) { return !uncovered.find(parts[index]); });
  if (order.empty()) return false;

  // Its polyhedra are the parts in their order, and then the cubes.
  Enlarger enlarger(space, context);
  for (const std::size_t index : order) enlarger.allow(parts[index]);
  for (const Cube& cube : cubes_) enlarger.allow(cube.polyhedron);
  for (std::size_t place = 0; place < order.size(); ++place) {
    if (!uncovered.find(parts[order[place]])) continue;
    std::vector<std::size_t> used = {place};
    Polyhedron polyhedron = enlarger.enlarge(parts[order[place]], used);
    std::ranges::sort(used);
    used.erase(std::ranges::unique(used).begin(), used.end());
    Sources sources;
    for (const std::size_t index : used) {
      if (index < order.size()) {
        sources.parts.push_back(order[index]);
      } else {
        sources.cubes.push_back(cubes_[index - order.size()].tag);
      }
    }
    const Tag tag = record(polyhedron, sources);
    const Cube& cube = cubes_.emplace_back(Cube{std::move(polyhedron), uncovered.point(), tag});
    uncovered.avoid(cube.polyhedron);
    enlarger.allow(cube.polyhedron);
  }
  if (cubes_.size() == first_new) return false;
  prune(space, context, first_new);
  return true;
}

void Region::prune(Space& space, const Polyhedron& context, std::size_t first_new) {
  std::optional<Search> others;
  std::vector<bool> is_covered(cubes_.size(), false);
  for (std::size_t index = 0; index < cubes_.size(); ++index) {
    Cube& cube = cubes_[index];
    const auto rivals = std::span(cubes_).subspan(std::max(first_new, index + 1));
    space.spend(4 * rivals.size());
    if (std::ranges::none_of(rivals, [&](const Cube& rival) { return cube.witness.is_in(rival.polyhedron); }))
      continue;
    if (!others) others.emplace(outside(space, context));
    others->set_enabled(index, false);
    is_covered[index] =
        std::ranges::any_of(
            rivals, [&](const Cube& rival) { return cube.polyhedron.is_plainly_within(rival.polyhedron); }) ||
        !others->find(cube.polyhedron);
    if (is_covered[index]) continue;
    cube.witness = others->point();
    others->set_enabled(index, true);
  }
  std::erase_if(
      cubes_, [&](const Cube& cube) { return is_covered[static_cast<std::size_t>(&cube - cubes_.data())]; });
}

Union simplified(Space& space, const Union& parts, const Polyhedron& context) {
  Region region;
  region.add(space, context, parts,
             [](const Polyhedron& /*cube*/, const Region::Sources& /*sources*/) { return 0; });
  return region.polyhedra();
}

}  // namespace haven::polyhedra
