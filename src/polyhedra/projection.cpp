// Fourier and Motzkin's elimination: a value of y exists exactly when each lower bound on it is below each
// upper bound. For an integer y that still holds if the bounds are whole, and of each pair one has the weight
// 1 on y (Pugh's exact shadow, CACM 1992). Otherwise y's values are listed, if they are few.
#include "polyhedra/projection.hpp"

#include <algorithm>

#include "polyhedra/simplex.hpp"

namespace haven::polyhedra {
namespace {

/// The sum of positive multiples of both in which `dimension` cancels, with `margin` taken off its bound.
Constraint combine(Space& space, const Constraint& lower, const Constraint& upper, Dimension dimension,
                   const Integer& margin = 0) {
  const Integer of_lower = upper.form->weight_of(dimension);
  const Integer of_upper = -lower.form->weight_of(dimension);
  Weights<Integer> weights;
  weights.reserve(lower.form->weights.size() + upper.form->weights.size());
  auto left = lower.form->weights.begin();
  auto right = upper.form->weights.begin();
  while (left != lower.form->weights.end() || right != upper.form->weights.end()) {
    constexpr Dimension none = std::numeric_limits<Dimension>::max();
    const Dimension next = std::min(left == lower.form->weights.end() ? none : left->first,
                                    right == upper.form->weights.end() ? none : right->first);
    Integer weight = 0;
    if (left != lower.form->weights.end() && left->first == next)
      weight.add_product(of_lower, (left++)->second);
    if (right != upper.form->weights.end() && right->first == next)
      weight.add_product(of_upper, (right++)->second);
    if (!weight.is_zero()) weights.emplace_back(next, std::move(weight));
  }
  const auto [form, scale] = space.form_of(std::move(weights));
  return bounded(form, ((lower.bound * of_lower) + (upper.bound * of_upper) - margin) / scale,
                 lower.is_strict || upper.is_strict);
}

/// A polyhedron's constraints, by what they say about one dimension.
class Elimination {
 public:
  Elimination(Space& space, const Polyhedron& polyhedron, Dimension dimension)
      : space_(space), dimension_(dimension) {
    for (const Constraint& constraint : polyhedron) {
      const int sign = constraint.form->weight_of(dimension).sign();
      if (sign == 0) {
        rest_.add(constraint);
        continue;
      }
      (sign < 0 ? lower_ : upper_).push_back(&constraint);
      const Constraint* opposite = sign < 0 ? polyhedron.find(constraint.form->opposite) : nullptr;
      if (opposite != nullptr && opposite->bound == -constraint.bound && is_whole_bound(constraint))
        equation_ = {&constraint, opposite};
    }
  }

  /// How many constraints it makes. An inexact one is put off, as other eliminations may make it exact.
  [[nodiscard]] std::pair<bool, std::size_t> cost() const {
    return {!is_plainly_exact(), equation_.first != nullptr ? 0 : lower_.size() * upper_.size()};
  }

  /// Nothing if the shadow may have points with no whole value above them.
  [[nodiscard]] std::optional<Polyhedron> shadow(const Polyhedron& context) const {
    Polyhedron result = rest_;
    for (const Constraint* lower : lower_) {
      for (const Constraint* upper : upper_) {
        if (equation_.first == nullptr || lower == equation_.first || upper == equation_.second)
          result.add(combine(space_, *lower, *upper, dimension_));
      }
    }
    return is_plainly_exact() || is_wide_enough(result, context) ? std::optional(std::move(result))
                                                                 : std::nullopt;
  }

 private:
  /// Whether the constraint bounds the dimension by a value that it can take.
  [[nodiscard]] bool is_whole_bound(const Constraint& constraint) const {
    return !space_.is_integer(dimension_) ||
           (constraint.form->is_integral && abs(constraint.form->weight_of(dimension_)).is_one());
  }

  [[nodiscard]] bool is_plainly_exact() const {
    const auto is_whole = [&](const Constraint* constraint) { return is_whole_bound(*constraint); };
    return equation_.first != nullptr || std::ranges::all_of(lower_, is_whole) ||
           std::ranges::all_of(upper_, is_whole);
  }

  /// Whether, everywhere in the shadow, each pair of bounds is so far apart that an integer lies between
  /// them.
  [[nodiscard]] bool is_wide_enough(const Polyhedron& shadow, const Polyhedron& context) const {
    Simplex simplex(space_);
    simplex.push(shadow & context);
    const std::size_t base = simplex.size();
    for (const Constraint* lower : lower_) {
      for (const Constraint* upper : upper_) {
        if (is_whole_bound(*lower) || is_whole_bound(*upper)) continue;
        const Integer a = -lower->form->weight_of(dimension_);
        const Integer b = upper->form->weight_of(dimension_);
        const bool are_integral = lower->form->is_integral && upper->form->is_integral;
        simplex.push(
            negation(combine(space_, *lower, *upper, dimension_, are_integral ? (a - 1) * (b - 1) : a * b)));
        if (simplex.check()) return false;
        simplex.truncate(base);
      }
    }
    return true;
  }

  Space& space_;
  Dimension dimension_;
  Polyhedron rest_;
  std::vector<const Constraint*> lower_;
  std::vector<const Constraint*> upper_;
  /// A lower and an upper bound that fix the dimension. Then only pairs with one of them matter.
  std::pair<const Constraint*, const Constraint*> equation_ = {nullptr, nullptr};
};

class Projection {
 public:
  Projection(Space& space, const Polyhedron& context) : space_(space), context_(context) {}

  /// False if it cannot be exact.
  bool add(Polyhedron polyhedron, std::vector<Dimension> dimensions) {
    std::erase_if(dimensions, [&](Dimension dimension) { return !polyhedron.mentions(dimension); });
    if (dimensions.empty() || polyhedron.is_plainly_empty()) {
      add_part(result_, std::move(polyhedron));
      return true;
    }
    const Dimension dimension =
        dimensions.size() == 1 ? dimensions.front() : std::ranges::min(dimensions, {}, [&](Dimension one) {
          return Elimination(space_, polyhedron, one).cost();
        });
    std::erase(dimensions, dimension);
    auto shadow = Elimination(space_, polyhedron, dimension).shadow(context_);
    if (!shadow) return add_each_value(polyhedron, dimension, dimensions);
    if (shadow->size() > polyhedron.size()) shadow = without_redundancy(space_, *shadow, context_);
    return add(std::move(*shadow), std::move(dimensions));
  }

  Union result() && { return std::move(result_); }

 private:
  bool add_each_value(const Polyhedron& polyhedron, Dimension dimension,
                      const std::vector<Dimension>& others) {
    constexpr std::int64_t max_values = 256;
    Simplex simplex(space_);
    simplex.push(polyhedron & context_);
    if (!simplex.check()) return true;
    const Form* axis = space_.axis(dimension);
    const auto highest = simplex.supremum(*axis);
    const auto lowest_negated = simplex.supremum(*axis->opposite);
    if (!highest || !lowest_negated || *highest + *lowest_negated > max_values) return false;
    for (Integer value = -lowest_negated->floor(); value <= highest->floor(); value = value + 1) {
      if (!add(AffineMap(space_, {{dimension, Affine{{}, value}}}).preimage(polyhedron), others))
        return false;
    }
    return true;
  }

  Space& space_;
  const Polyhedron& context_;
  Union result_;
};

}  // namespace

// A first pass keeps what does not follow from the constraints kept before it, so most of a large
// elimination's results never enter the simplex. Its order is scattered, as neighbours tend to be alike.
Polyhedron without_redundancy(Space& space, const Polyhedron& polyhedron, const Polyhedron& context) {
  if (polyhedron.is_plainly_empty()) return polyhedron;
  Simplex simplex(space);
  simplex.push(context);
  const auto follows = [&](const Constraint& constraint) {
    simplex.push(negation(constraint));
    const bool has_counterexample = simplex.check();
    simplex.truncate(simplex.size() - 1);
    return !has_counterexample;
  };
  constexpr std::size_t few = 12;
  constexpr std::size_t prime = 2'654'435'761;
  std::vector<const Constraint*> kept;
  for (std::size_t index = 0; index < polyhedron.size(); ++index) {
    const Constraint& constraint = polyhedron[index * prime % polyhedron.size()];
    if (polyhedron.size() > few && follows(constraint)) continue;
    simplex.push(constraint);
    kept.push_back(&constraint);
  }
  Polyhedron result;
  for (std::size_t index = 0; index < kept.size(); ++index) {
    simplex.set_enabled(context.size() + index, false);
    if (follows(*kept[index])) continue;
    simplex.set_enabled(context.size() + index, true);
    result.add(*kept[index]);
  }
  return result;
}

std::optional<Union> project(Space& space, const Polyhedron& polyhedron,
                             std::span<const Dimension> dimensions, const Polyhedron& context) {
  Projection projection(space, context);
  if (!projection.add(polyhedron, {dimensions.begin(), dimensions.end()})) return std::nullopt;
  return std::move(projection).result();
}

}  // namespace haven::polyhedra
