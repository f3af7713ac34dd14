#pragma once

#include <optional>

#include "terms/rewrite.hpp"

namespace haven::terms {

/// Both ends are included, and a missing one is infinite.
struct Interval {
  std::optional<Number> low;
  std::optional<Number> high;

  /// How many integers it holds, if finitely many.
  [[nodiscard]] std::optional<Number> count() const;
};

/// The bounds on single variables that a formula states outright, in its conjuncts. They may be far from
/// tight.
class Bounds {
 public:
  explicit Bounds(const Term& formula);

  /// For any term; a truth value counts as 0 or 1.
  const Interval& of(const Term& term);

 private:
  Interval compute(const Term& term);

  TermMap<Interval> known_;
};

}  // namespace haven::terms
