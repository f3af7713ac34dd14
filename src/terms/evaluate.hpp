#pragma once

#include <unordered_map>

#include "terms/term.hpp"

namespace haven::terms {

/// Exact values of terms at one point. The terms must outlive it, as it remembers them by address.
class Evaluator {
 public:
  /// Keeps a reference to `values`.
  explicit Evaluator(const Values& values) : values_(values) {}

  const Number& operator()(const Term& term);
  bool holds(const Term& term) { return (*this)(term) != 0; }

 private:
  Number compute(const Term& term);

  const Values& values_;
  std::unordered_map<const Node*, Number> results_;
};

inline bool holds(const Term& term, const Values& values) { return Evaluator(values).holds(term); }
inline Number evaluate(const Term& term, const Values& values) { return Evaluator(values)(term); }

/// Literals that hold at `values` and together imply `formula`, which must hold there. Each is a truth
/// variable, its negation, or a comparison without `if`; of several bounds on one sum, the tightest stays.
Terms implicant(const Term& formula, const Values& values);

}  // namespace haven::terms
