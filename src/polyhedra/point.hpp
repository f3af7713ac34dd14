#pragma once

#include "polyhedra/polyhedron.hpp"

namespace haven::polyhedra {

/// The point (finite + ε infinitesimal) / denominator, for a positive ε that is smaller than anything else
/// that matters. That is how a strict bound can be met with equality (Dutertre and de Moura, CAV 2006).
struct Point {
  /// Both have 0 for the dimensions past their end.
  std::vector<Integer> finite;
  std::vector<Integer> infinitesimal;
  Integer denominator = 1;
  /// No other point has it. A form keeps its value at the latest point that asked for it.
  std::uint64_t stamp = 0;

  /// Times the denominator.
  [[nodiscard]] const Form::Value& scaled_value(const Form& form) const {
    Form::Value& value = form.value;
    if (value.stamp == stamp) return value;
    value.stamp = stamp;
    value.finite = 0;
    value.infinitesimal = 0;
    for (const auto& [dimension, weight] : form.weights) {
      if (dimension >= finite.size()) break;
      value.finite.add_product(weight, finite[dimension]);
      value.infinitesimal.add_product(weight, infinitesimal[dimension]);
    }
    return value;
  }

  /// Without its infinitesimal part.
  [[nodiscard]] Rational value_of(const Form& form) const { return {scaled_value(form).finite, denominator}; }

  [[nodiscard]] bool satisfies(const Constraint& constraint) const {
    const Form::Value& value = scaled_value(*constraint.form);
    const auto order = compare_products(value.finite, constraint.bound.denominator(),
                                        constraint.bound.numerator(), denominator);
    return order != 0 ? order < 0 : value.infinitesimal.sign() < (constraint.is_strict ? 0 : 1);
  }

  /// Whether it satisfies the negation. Between two integers, a point satisfies neither.
  [[nodiscard]] bool violates(const Constraint& constraint) const {
    return !satisfies(constraint) && (!constraint.form->is_integral || satisfies(negation(constraint)));
  }

  [[nodiscard]] bool is_in(const Polyhedron& polyhedron) const {
    for (const Constraint& constraint : polyhedron) {  // NOLINT(readability-use-anyofallof): this is hot
      if (!satisfies(constraint)) return false;
    }
    return true;
  }
};

/// The first `dimensions` coordinates of a point's image, with a small number in place of ε.
Point image_of(Space& space, const Point& point, const AffineMap& map, std::size_t dimensions);

/// Holds just this point, without its infinitesimal part.
Polyhedron only(Space& space, const Point& point);

}  // namespace haven::polyhedra
