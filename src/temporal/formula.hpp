// Linear temporal logic over terms. It knows nothing of games.
//
// Formulas are immutable and in negation normal form. The constructors simplify, and a part without a
// temporal operator is always one condition.
#pragma once

#include <memory>

#include "terms/term.hpp"

namespace haven::temporal {

using terms::Term;
using terms::Terms;

/// A formula or its monitor is past a limit of size, which the message states.
class TooLarge : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

enum class Op : std::uint8_t {
  condition,
  conjunction,
  disjunction,
  next,
  within,      ///< The operand holds now or in one of the next `steps` states.
  throughout,  ///< It holds now and in all of those.
  until,
  weak_until,
};

/// The classes of the safety-progress hierarchy that a formula is in by its form (Chang, Manna and Pnueli).
struct Classes {
  /// It has no `until`.
  bool safety = true;
  /// It has no `weak until`.
  bool guarantee = true;
  /// It has no `weak until` within an `until`.
  bool recurrence = true;
  /// It has no `until` within a `weak until`.
  bool persistence = true;
};

struct Node;

class Formula {
 public:
  /// Functions on formulas recurse, so the constructors throw TooLarge past this.
  static constexpr std::uint32_t max_depth = 1000;

  explicit Formula(const Term& condition = {});
  explicit Formula(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  const Node* operator->() const { return node_.get(); }
  /// Of the structure.
  bool operator==(const Formula& other) const;

 private:
  std::shared_ptr<const Node> node_;
};

using Formulas = std::vector<Formula>;

struct Node {
  Op op = Op::condition;
  Formulas operands = {};
  Term condition = {};
  std::uint32_t steps = 0;
  Classes classes = {};
  /// By its form: where it holds, it held at all earlier positions; it holds at all later ones.
  bool is_eventual = false;
  bool is_universal = false;
  std::uint32_t depth = 0;
  std::size_t hash = 0;
};

struct FormulaHash {
  std::size_t operator()(const Formula& formula) const { return formula->hash; }
};

inline bool is_true(const Formula& formula) {
  return formula->op == Op::condition && is_true(formula->condition);
}
inline bool is_false(const Formula& formula) {
  return formula->op == Op::condition && is_false(formula->condition);
}
inline bool is_junction(const Formula& formula) {
  return formula->op == Op::conjunction || formula->op == Op::disjunction;
}
inline bool is_always(const Formula& formula) {
  return formula->op == Op::weak_until && is_false(formula->operands[1]);
}
inline bool is_eventually(const Formula& formula) {
  return formula->op == Op::until && is_true(formula->operands[0]);
}
/// `always eventually f` or `eventually always f`: no finite part of a word matters to it.
inline bool is_limit(const Formula& formula) {
  return (is_always(formula) && is_eventually(formula->operands[0])) ||
         (is_eventually(formula) && is_always(formula->operands[1]));
}

Formula operator!(const Formula& formula);
Formula all_of(const Formulas& operands);
Formula any_of(const Formulas& operands);
inline Formula operator&(const Formula& left, const Formula& right) { return all_of(Formulas{left, right}); }
inline Formula operator|(const Formula& left, const Formula& right) { return any_of(Formulas{left, right}); }

Formula next(const Formula& formula);
Formula eventually_within(std::uint32_t steps, const Formula& formula);
Formula throughout(std::uint32_t steps, const Formula& formula);
Formula until(const Formula& left, const Formula& right);
Formula weak_until(const Formula& left, const Formula& right);
/// `right` holds up to and including the first state where `left` does, or for ever.
inline Formula release(const Formula& left, const Formula& right) { return weak_until(right, left & right); }
inline Formula always(const Formula& formula) { return weak_until(formula, Formula(terms::truth(false))); }
inline Formula eventually(const Formula& formula) { return until(Formula(), formula); }

/// `formula` with other operands.
Formula rebuild(const Formula& formula, const Formulas& operands);

}  // namespace haven::temporal
