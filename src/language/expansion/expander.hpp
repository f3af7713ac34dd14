// From expressions to terms: checks types, and expands quantifiers, definitions and arrays.
//
// A branch whose condition is constantly false is not looked at, so `i + 1 < N -> a[i + 1]` is fine at the
// last i. An index that depends on the state must be in range wherever the conditions around it hold.
#pragma once

#include <functional>

#include "language/typed/scope.hpp"
#include "solvers/smt.hpp"

namespace haven::language {

class Elaborator {
 public:
  /// Keeps a reference to `scope`.
  explicit Elaborator(Scope& scope) : scope_(scope) {}

  Value value(const Expression& expression);
  /// The value, which must be of `type` or be an integer where a real is wanted.
  terms::Term as(const Type& type, const Expression& expression);
  terms::Term condition(const Expression& expression) { return as({}, expression); }
  /// Must not depend on the state, except on free parameters.
  terms::Term unchanging(const Type& type, const Expression& expression);
  /// Must not depend on those either.
  terms::Term constant(const Type& type, const Expression& expression);
  terms::Number integer(const Expression& expression) {
    return constant({terms::Sort::integer}, expression)->number;
  }

  /// Calls `action` for each combination of the ranges' indices, which are declared meanwhile.
  void for_each(std::span<const Expression> ranges, const std::function<void()>& action);
  /// Runs `action` with one more fact, unless that is false.
  void assuming(const terms::Term& fact, const std::function<void()>& action);

  /// The store's entries that `place` may mean, each with the condition under which it does.
  std::vector<std::pair<std::size_t, terms::Term>> entries(const Symbol& symbol, const Expression& place);

 private:
  Value dispatch(const Expression& expression);
  Value name(const Expression& expression);
  Value call(const Expression& expression);
  Value expand(const Symbol& definition, const Expression& use);
  Value conditional(const Expression& expression);
  Value quantifier(const Expression& expression);
  Value logic(const Expression& chain);
  Value comparison(const Expression& chain);
  Value addition(const Expression& chain);
  Value multiplication(const Expression& chain);
  Value multiply_or_divide(const Value& left, const Token& operation, const Value& right);
  Value number(const Expression& expression);

  /// The type that holds both.
  Type common(const Token& where, const Value& left, const Value& right);
  void require_fits(const Token& where, const Type& type, const Value& value);
  terms::Term flat_index(const Symbol& symbol, const Expression& place);
  void require_in_range(const Expression& place, std::size_t dimension, const terms::Term& index,
                        std::size_t size);

  Scope& scope_;
  solvers::SmtSession session_;
  std::size_t depth_ = 0;
};

}  // namespace haven::language
