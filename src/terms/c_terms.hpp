#pragma once

#include <limits>

#include "terms/rewrite.hpp"

namespace haven::exporting {

/// Terms as statements of C on 64-bit integers. A fraction is kept as its numerator over a denominator that
/// is known in advance, so nothing is rounded, and sizes are tracked so that nothing overflows.
class CTerms {
 public:
  /// `code` is the variable's value times `denominator`.
  void define(const terms::Term& variable, std::string code, const terms::Number& denominator);

  /// The name that has the term's value once `statements()` have run.
  const std::string& name(const terms::Term& term) { return value(term).code; }
  [[nodiscard]] const std::string& statements() const { return statements_; }
  /// How large the variables may be in size. Below 1 if the constants alone are too large.
  [[nodiscard]] const terms::Number& limit() const { return limit_; }

  /// What the statements call.
  static std::string_view helpers();

 private:
  struct Value {
    std::string code;
    terms::Number denominator = 1;
    /// If no variable is larger than m in size, then `code` is at most `slope * m + offset`.
    terms::Number slope = 0;
    terms::Number offset = 1;
  };

  const Value& value(const terms::Term& term);
  Value compute(const terms::Term& term);
  Value sum(const terms::Term& term, const terms::Number& constant);
  Value scaled(const Value& part, const terms::Number& factor);
  void account_for(const Value& result);

  terms::TermMap<Value> values_;
  std::string statements_;
  terms::Number limit_ = std::numeric_limits<std::int64_t>::max();
};

}  // namespace haven::exporting
