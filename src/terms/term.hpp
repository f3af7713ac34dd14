// Terms of linear arithmetic over exact numbers. They know nothing of games or of solvers.
//
// Terms are immutable and shared: building the same term twice gives the same node, so `==` is a pointer
// comparison and a term can key a cache. The constructors fold constants and keep arithmetic in one normal
// form, a weighted sum of atoms, so that substitution is also simplification.
#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <memory>
#include <span>
#include <stdexcept>
#include <vector>

namespace haven::terms {

using Number = mpq_class;
/// By variable index. A truth value is 0 or 1.
using Values = std::vector<Number>;

enum class Sort : std::uint8_t { boolean, integer, real };

enum class Op : std::uint8_t {
  variable,
  negation,
  conjunction,  ///< Of nothing: true.
  disjunction,  ///< Of nothing: false.
  choice,       ///< If, then, else.
  sum,          ///< `number` plus the weighted operands. Of nothing: a constant.
  quotient,     ///< Of an integer by the positive `number`, rounded down.
  remainder,
  at_most,  ///< These three compare the weighted operands with `number`.
  below,
  equal,
};

struct Node;

class Term {
 public:
  /// True.
  Term();
  explicit Term(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  const Node* operator->() const { return node_.get(); }
  const Node& operator*() const { return *node_; }
  bool operator==(const Term&) const = default;

 private:
  std::shared_ptr<const Node> node_;
};

using Terms = std::vector<Term>;

struct Node {
  Op op = Op::conjunction;
  /// A number is an integer whenever its form guarantees that; integers may stand wherever reals may.
  Sort sort = Sort::boolean;
  Terms operands = {};
  std::vector<Number> weights = {};
  Number number = 0;
  /// Of a variable.
  std::uint32_t index = 0;
  std::uint32_t depth = 0;
  /// Depends on the structure alone.
  std::size_t hash = 0;
};

struct TermHash {
  std::size_t operator()(const Term& term) const { return term->hash; }
};

/// Functions on terms recurse, so the constructors throw this past `max_depth`.
class TooDeep : public std::runtime_error {
 public:
  static constexpr std::uint32_t max_depth = 2000;
  TooDeep();
};

inline bool is_true(const Term& term) { return term->op == Op::conjunction && term->operands.empty(); }
inline bool is_false(const Term& term) { return term->op == Op::disjunction && term->operands.empty(); }
inline bool is_number(const Term& term) { return term->op == Op::sum && term->operands.empty(); }
inline bool is_comparison(const Term& term) { return term->op >= Op::at_most; }
inline bool is_whole(const Number& number) { return number.get_den() == 1; }

Number floor(const Number& number);

Term truth(bool value);
Term constant(const Number& value);
/// A truth value if `sort` is boolean.
Term constant(Sort sort, const Number& value);
Term variable(std::uint32_t index, Sort sort);

Term operator!(const Term& term);
Term all_of(const Terms& operands);
Term any_of(const Terms& operands);
inline Term operator&(const Term& left, const Term& right) { return all_of({left, right}); }
inline Term operator|(const Term& left, const Term& right) { return any_of({left, right}); }
Term choose(const Term& condition, const Term& then, const Term& otherwise);

/// With no `weights`, each is 1.
Term sum(const Terms& operands, std::span<const Number> weights = {}, Number offset = 0);
inline Term operator+(const Term& left, const Term& right) { return sum({left, right}); }
Term operator-(const Term& left, const Term& right);
Term operator*(const Number& factor, const Term& term);
/// Euclidean, as in SMT-LIB: the remainder is never negative. The divisor is a nonzero integer.
Term quotient(const Term& dividend, const Number& divisor);
Term remainder(const Term& dividend, const Number& divisor);

Term at_most(const Term& left, const Term& right);
Term below(const Term& left, const Term& right);
/// Of numbers, or of truth values.
Term equal(const Term& left, const Term& right);

/// `term` with other operands.
Term rebuild(const Term& term, const Terms& operands);

/// The left side of a comparison.
inline Term left_side(const Term& comparison) { return sum(comparison->operands, comparison->weights); }

/// The parts that must all hold, through conjunctions and negated disjunctions.
Terms conjuncts(const Term& term);
/// The operands of a disjunction, or else the term itself.
Terms disjuncts(const Term& term);

}  // namespace haven::terms
