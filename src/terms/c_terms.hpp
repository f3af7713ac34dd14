#pragma once

#include <limits>

#include "terms/rewrite.hpp"

namespace haven::terms {

/// Terms as statements of C on 64-bit integers. A fraction is kept as its numerator over a denominator that
/// is known in advance, so nothing is rounded, and sizes are tracked so that nothing overflows.
class CTerms {
 public:
  /// `code` is the variable's value times `denominator`.
  void define(const Term& variable, std::string code, const Number& denominator);

  /// The name that has the term's value once `statements()` have run.
  const std::string& name(const Term& term) { return value(term).code; }
  [[nodiscard]] const std::string& statements() const { return statements_; }
  /// How large the variables may be in size. Below 1 if the constants alone are too large.
  [[nodiscard]] const Number& limit() const { return limit_; }

  /// What the statements call.
  static std::string_view helpers();

 private:
  struct Value {
    std::string code;
    Number denominator = 1;
    /// If no variable is larger than m in size, then `code` is at most `slope * m + offset`.
    Number slope = 0;
    Number offset = 1;
  };

  const Value& value(const Term& term);
  Value compute(const Term& term);
  Value sum(const Term& term, const Number& constant);
  Value scaled(const Value& part, const Number& factor);
  void account_for(const Value& result);

  TermMap<Value> values_;
  std::string statements_;
  Number limit_ = std::numeric_limits<std::int64_t>::max();
};

}  // namespace haven::terms
