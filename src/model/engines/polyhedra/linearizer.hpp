#pragma once

#include "model/engines/polyhedra/layout.hpp"

namespace haven::model::polyhedral {

/// Turns terms into polyhedra, at one location. An `if`, a `max` or a remainder splits into cases.
/// Its functions throw GaveUp if the cases are too many.
class Linearizer {
 public:
  /// Together they cover the context.
  struct Case {
    Polyhedron when;
    Affine value;
  };
  using Cases = std::vector<Case>;

  /// Keeps references to `layout`, `space` and `location`. Results are right within `context`.
  Linearizer(const Layout& layout, Space& space, const ControlValues& location, Polyhedron context)
      : layout_(layout), space_(space), location_(location), context_(std::move(context)) {}

  /// Where the formula has this truth value.
  const Union& where(const Term& formula, bool truth = true);
  const Cases& cases_of(const Term& term);
  /// Like `cases_of`, with a constant plus multiples of `modulus` in each case. With 1, just a constant.
  Cases cases_by_remainder(const Term& term, const Rational& modulus);

  Union intersection(const Union& left, const Union& right);

 private:
  Union compute_where(const Term& formula, bool truth);
  /// For `and`, `or` and `if`.
  Union combine(const Term& formula, bool truth);
  Union compare(const Term& comparison, bool truth);
  Cases compute_cases(const Term& term);
  /// For an `if`, or a truth value as a number.
  Cases branch_cases(const Term& term);
  /// `if on then x + 3 else x` is `x + 3 * on`, and needs no cases.
  std::optional<Affine> as_switched_constant(const Term& term);
  Cases weighted_sum(const Term& term, const Rational& offset);
  Cases remainder_cases(const Term& term);
  /// The rounded quotient is affine in each.
  Cases quotient_cases(const Cases& dividend, const Rational& divisor);
  [[nodiscard]] bool is_possible(const Polyhedron& polyhedron) const;

  const Layout& layout_;
  Space& space_;
  const ControlValues& location_;
  Polyhedron context_;
  std::array<terms::TermMap<Union>, 2> sets_;
  terms::TermMap<Cases> cases_;
};

}  // namespace haven::model::polyhedral
