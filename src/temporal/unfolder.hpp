// A formula unfolds into clauses: "one of these conditions holds now, or one of these formulas does from the
// next letter on". No clause is kept that a shorter one implies.
#pragma once

#include <map>
#include <unordered_map>

#include "base/budget.hpp"
#include "temporal/formula.hpp"
#include "terms/rewrite.hpp"

namespace haven::temporal {

/// The numbers of some formulas, in order. One of them has to hold.
using Obligation = std::vector<std::uint32_t>;
/// Each obligation is owed from the next letter on, if its condition holds now.
using Unfolding = std::map<Obligation, Term>;

/// Its functions throw TooLarge.
class Unfolder {
 public:
  /// Keeps a reference to `budget`.
  explicit Unfolder(Budget& budget) : budget_(budget) {}

  Unfolding unfold(const Formula& formula) { return gather(now(formula)); }
  Unfolding unfold(const Obligation& obligation);

  [[nodiscard]] const Formula& formula(std::uint32_t number) const { return formulas_[number]; }

 private:
  struct Clause {
    /// A condition has an even number, and its negation the next.
    std::vector<std::uint32_t> conditions;
    Obligation obligation;
  };
  using Clauses = std::vector<Clause>;

  const Clauses& now(const Formula& formula);
  /// That `formula` holds from the next letter on.
  const Clauses& later(const Formula& formula);
  Clauses compute(const Formula& formula);
  Clauses clauses_of(const Term& condition);
  Clauses combine(const Formula& junction, const Clauses& (Unfolder::*part)(const Formula&));

  void add(Clauses& clauses, Clause clause);
  Clauses both(Clauses left, const Clauses& right);
  Clauses either(const Clauses& left, const Clauses& right);
  [[nodiscard]] Unfolding gather(const Clauses& clauses) const;

  Budget& budget_;
  Formulas formulas_;
  Terms conditions_;
  terms::TermMap<std::uint32_t> condition_numbers_;
  std::unordered_map<Formula, Clauses, FormulaHash> now_;
  std::unordered_map<Formula, Clauses, FormulaHash> later_;
  std::size_t steps_ = 0;
};

}  // namespace haven::temporal
