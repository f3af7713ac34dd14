#include "api/shield_values.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "base/text.hpp"
#include "terms/numbers.hpp"

namespace haven::api {
namespace {

using ValueType = Shield::Variable::Type;

std::optional<terms::Number> shortest_decimal(double value) {
  if (!std::isfinite(value)) return std::nullopt;
  std::array<char, 32> text = {};
  const char* end =
      std::to_chars(text.begin(), text.end(), std::abs(value), std::chars_format::scientific).ptr;
  const char* at = text.data();
  std::int64_t digits = 0;
  int places = -1;
  for (; *at != 'e'; ++at) {
    if (*at == '.') continue;
    digits = (10 * digits) + (*at - '0');
    ++places;
  }
  int exponent = 0;
  std::from_chars(at + (at[1] == '+' ? 2 : 1), end, exponent);
  exponent -= places;
  terms::Number number = value < 0 ? -digits : digits;
  mpz_ui_pow_ui(number.get_den_mpz_t(), 10, static_cast<unsigned>(std::abs(exponent)));
  if (exponent > 0) return terms::Number(number.get_num() * number.get_den());
  number.canonicalize();
  return number;
}

std::optional<terms::Number> number_named(const std::string& text, const Shield::Variable& variable) {
  const auto found = std::ranges::find(variable.cases, text);
  if (found != variable.cases.end()) return found - variable.cases.begin();
  const auto truth = variable.type == ValueType::boolean ? terms::parse_truth(text) : std::nullopt;
  return truth ? terms::Number(*truth ? 1 : 0) : terms::parse_number(text);
}

}  // namespace

terms::Number to_number(const Shield::Value& value, const Shield::Variable& variable) {
  std::optional<terms::Number> number;
  if (const auto* whole = std::get_if<std::int64_t>(&value)) number = *whole;
  if (const auto* real = std::get_if<double>(&value)) number = shortest_decimal(*real);
  if (const auto* text = std::get_if<std::string>(&value)) number = number_named(*text, variable);
  const bool is_truth = variable.type == ValueType::boolean;
  if (number && (variable.type == ValueType::real || terms::is_whole(*number)) &&
      (!is_truth || *number == 0 || *number == 1)) {
    return std::move(*number);
  }
  std::string wanted = variable.type == ValueType::real ? "a number" : "an integer";
  if (is_truth) wanted = "a truth value";
  if (!variable.cases.empty()) wanted = "one of its cases";
  throw InputError(
      fmt::format("{} takes {}, and not {}", quote(variable.name), wanted,
                  quote(std::visit([](const auto& given) { return fmt::format("{}", given); }, value))));
}

Shield::Value to_value(const terms::Number& number, ValueType type) {
  if (type == ValueType::real) {
    const double quotient = number.get_num().get_d() / number.get_den().get_d();
    if (shortest_decimal(quotient) == number) return quotient;
  } else if (const auto whole = terms::to_int64(number)) {
    return *whole;
  }
  std::string text = terms::to_text(number);
  double nearest = 0;
  std::from_chars(text.data(), std::to_address(text.end()), nearest);
  if (type == ValueType::real && shortest_decimal(nearest) == number) return nearest;
  return text;
}

}  // namespace haven::api
