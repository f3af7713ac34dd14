#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "terms/numbers.hpp"
#include "terms/smtlib.hpp"

namespace haven::terms {
namespace {

constexpr std::size_t any_number = std::numeric_limits<std::size_t>::max();

bool is_formula(const Term& term) { return term->sort == Sort::boolean; }

class Application {
 public:
  Application(std::string_view function, const Terms& operands) : function_(function), operands_(operands) {}

  std::optional<Term> logical() {
    if (function_ == "and") return all_of(formulas(0, any_number));
    if (function_ == "or") return any_of(formulas(0, any_number));
    if (function_ == "not") return !formulas(1, 1)[0];
    if (function_ == "xor") return !equal(formulas(2, 2)[0], operands_[1]);
    if (function_ == "=>") {
      Terms parts = formulas(2, any_number);
      for (std::size_t i = 0; i + 1 < parts.size(); ++i) parts[i] = !parts[i];
      return any_of(parts);
    }
    if (function_ != "ite" && function_ != "if") return std::nullopt;
    if (operands_.size() != 3 || !is_formula(operands_[0]) ||
        is_formula(operands_[1]) != is_formula(operands_[2])) {
      fail("takes a condition and two terms of one sort");
    }
    return choose(operands_[0], operands_[1], operands_[2]);
  }

  std::optional<Term> relational() {
    const bool compares_formulas = !operands_.empty() && is_formula(operands_[0]);
    if (function_ == "=") {
      return chain(compares_formulas ? formulas(2, any_number) : numbers(2, any_number), equal);
    }
    if (function_ == "<=") return chain(numbers(2, any_number), at_most);
    if (function_ == "<") return chain(numbers(2, any_number), below);
    if (function_ == ">=") {
      return chain(numbers(2, any_number), [](const Term& a, const Term& b) { return at_most(b, a); });
    }
    if (function_ == ">") {
      return chain(numbers(2, any_number), [](const Term& a, const Term& b) { return below(b, a); });
    }
    if (function_ != "distinct") return std::nullopt;
    constexpr std::size_t most = 1000;
    const Terms& all = compares_formulas ? formulas(2, most) : numbers(2, most);
    Terms pairs;
    for (std::size_t i = 0; i < all.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) pairs.push_back(!equal(all[j], all[i]));
    }
    return all_of(pairs);
  }

  Term arithmetic() {
    if (function_ == "+") return sum(numbers(1, any_number));
    if (function_ == "to_real") return numbers(1, 1)[0];
    if (function_ == "abs") {
      return choose(below(numbers(1, 1)[0], constant(0)), -1 * operands_[0], operands_[0]);
    }
    if (function_ == "-") {
      std::vector<Number> weights(numbers(1, any_number).size(), -1);
      if (weights.size() > 1) weights[0] = 1;
      return sum(operands_, weights);
    }
    if (function_ == "*") return product();
    if (function_ == "/") return within_limit((1 / divisor()) * operands_[0]);
    if (function_ != "div" && function_ != "mod") fail("is not a function of linear arithmetic");
    if (!is_whole(divisor()) || operands_[0]->sort != Sort::integer) fail("takes integers");
    return function_ == "div" ? quotient(operands_[0], divisor()) : remainder(operands_[0], divisor());
  }

 private:
  template <class Relation>
  static Term chain(const Terms& operands, Relation relation) {
    Terms links;
    for (std::size_t i = 1; i < operands.size(); ++i) links.push_back(relation(operands[i - 1], operands[i]));
    return all_of(links);
  }

  Term product() {
    Term result = constant(1);
    for (const Term& factor : numbers(1, any_number)) {
      if (!is_number(factor) && !is_number(result)) {
        fail("has a product of two variables, which is not linear");
      }
      result = within_limit(is_number(factor) ? factor->number * result : result->number * factor);
    }
    return result;
  }

  [[nodiscard]] Term within_limit(Term result) const {
    if (is_too_long(result->number) || std::ranges::any_of(result->weights, is_too_long)) {
      fail(fmt::format("gives a number longer than the limit of {} digits", max_digits));
    }
    return result;
  }

  const Number& divisor() {
    if (!is_number(numbers(2, 2)[1]) || operands_[1]->number == 0) {
      fail("needs a constant other than 0 to divide by");
    }
    return operands_[1]->number;
  }

  const Terms& formulas(std::size_t least, std::size_t most) { return checked(least, most, true); }
  const Terms& numbers(std::size_t least, std::size_t most) { return checked(least, most, false); }

  const Terms& checked(std::size_t least, std::size_t most, bool wants_formulas) {
    if (operands_.size() < least || operands_.size() > most) {
      fail("cannot take " + count_of(operands_.size(), "operand"));
    }
    if (std::ranges::any_of(operands_,
                            [&](const Term& operand) { return is_formula(operand) != wants_formulas; })) {
      fail(wants_formulas ? "takes truth values, not numbers" : "takes numbers, not truth values");
    }
    return operands_;
  }

  [[noreturn]] void fail(const std::string& what) const {
    throw BadApplication(quote(function_) + " " + what);
  }

  std::string_view function_;
  const Terms& operands_;
};

}  // namespace

Term apply(std::string_view function, const Terms& operands) {
  Application application(function, operands);
  if (auto term = application.logical()) return *term;
  if (auto term = application.relational()) return *term;
  return application.arithmetic();
}

}  // namespace haven::terms
