#include "terms/c_terms.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace haven::terms {

std::string_view CTerms::helpers() {
  return "static inline int64_t $_quotient_(int64_t a, int64_t b) { return a / b - (a % b < 0); }\n"
         "static inline int64_t $_remainder_(int64_t a, int64_t b) { return a % b + (a % b < 0 ? b : 0); }\n";
}

void CTerms::define(const Term& variable, std::string code, const Number& denominator) {
  const bool is_flag = variable->sort == Sort::boolean;
  values_[variable] = {is_flag ? "(" + code + " != 0)" : std::move(code), denominator, 1, 0};
}

void CTerms::account_for(const Value& result) {
  const Number room = std::numeric_limits<std::int64_t>::max() - result.offset;
  if (room < 0) limit_ = 0;
  if (result.slope > 0) limit_ = std::min(limit_, floor(room / result.slope));
}

CTerms::Value CTerms::scaled(const Value& part, const Number& factor) {
  if (factor == 1) return part;
  account_for({"", 1, 0, abs(factor)});
  return {fmt::format("INT64_C({}) * {}", factor.get_str(), part.code), 1, abs(factor) * part.slope,
          abs(factor) * part.offset};
}

CTerms::Value CTerms::sum(const Term& term, const Number& constant) {
  mpz_class denominator = constant.get_den();
  for (std::size_t i = 0; i < term->operands.size(); ++i) {
    denominator = lcm(denominator, Number(term->weights[i] / value(term->operands[i]).denominator).get_den());
  }
  Value total = {"", denominator, 0, abs(constant) * denominator};
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < term->operands.size(); ++i) {
    const Value& operand = value(term->operands[i]);
    const Value part = scaled(operand, term->weights[i] * denominator / operand.denominator);
    parts.push_back(part.code);
    total.slope += part.slope;
    total.offset += part.offset;
  }
  if (constant != 0 || parts.empty()) {
    parts.push_back(fmt::format("INT64_C({})", Number(constant * denominator).get_str()));
  }
  total.code = join(parts, " + ");
  account_for(total);
  return total;
}

CTerms::Value CTerms::compute(const Term& term) {
  const Terms& operands = term->operands;
  std::vector<std::string> names(operands.size());
  std::ranges::transform(operands, names.begin(), [&](const Term& operand) { return name(operand); });
  switch (term->op) {
    case Op::variable: throw std::logic_error("a variable has no name in C");
    case Op::negation: return {"!" + names[0]};
    case Op::conjunction: return {names.empty() ? "1" : join(names, " && ")};
    case Op::disjunction: return {names.empty() ? "0" : join(names, " || ")};
    case Op::sum: return sum(term, term->number);
    case Op::quotient:
    case Op::remainder: {
      const Value& dividend = value(operands[0]);
      const bool is_quotient = term->op == Op::quotient;
      return {fmt::format("$_{}_({}, INT64_C({}))", is_quotient ? "quotient" : "remainder", names[0],
                          term->number.get_str()),
              1, is_quotient ? dividend.slope : 0, term->number + (is_quotient ? dividend.offset : 0)};
    }
    case Op::choice: {
      const Number denominator =
          lcm(value(operands[1]).denominator.get_num(), value(operands[2]).denominator.get_num());
      const auto branch = [&](const Term& operand) {
        return scaled(value(operand), denominator / value(operand).denominator);
      };
      const Value then = branch(operands[1]);
      const Value otherwise = branch(operands[2]);
      return {fmt::format("{} ? {} : {}", names[0], then.code, otherwise.code), denominator,
              std::max(then.slope, otherwise.slope), std::max(then.offset, otherwise.offset)};
    }
    case Op::at_most: return {sum(term, -term->number).code + " <= 0"};
    case Op::below: return {sum(term, -term->number).code + " < 0"};
    case Op::equal: break;
  }
  return {sum(term, -term->number).code + " == 0"};
}

const CTerms::Value& CTerms::value(const Term& term) {
  if (const auto known = values_.find(term); known != values_.end()) return known->second;
  Value result = compute(term);
  account_for(result);
  std::string name = fmt::format("t{}", values_.size());
  statements_ += fmt::format("  const int64_t {} = {};\n", name, result.code);
  result.code = std::move(name);
  return values_.emplace(term, std::move(result)).first->second;
}

}  // namespace haven::terms
