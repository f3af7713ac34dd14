#include "terms/numbers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

#include "base/text.hpp"

namespace haven::terms {
namespace {

mpz_class power_of_ten(std::size_t exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

std::size_t digits_at(std::string_view text, std::size_t start) {
  std::size_t end = start;
  while (end < text.size() && is_digit(text[end])) ++end;
  return end - start;
}

/// Takes a sign off the front, and tells whether it was a minus.
bool take_sign(std::string_view& text) {
  for (const std::string_view sign : {"+", "-", "−", "–"}) {
    if (!text.starts_with(sign)) continue;
    text.remove_prefix(sign.size());
    return sign != "+";
  }
  return false;
}

/// The number `digits` times ten to the `exponent`. The digits have no zero at either end.
struct Decimal {
  std::string digits;
  std::int64_t exponent = 0;

  [[nodiscard]] bool is_too_long() const {
    const auto count = static_cast<std::int64_t>(digits.size());
    return std::cmp_greater(exponent >= 0 ? count + exponent : std::max(count, -exponent), max_digits);
  }

  [[nodiscard]] Number value() const {
    const Number significand(mpz_class("0" + digits, 10));
    const Number scale(power_of_ten(static_cast<std::size_t>(std::abs(exponent))));
    return exponent >= 0 ? Number(significand * scale) : Number(significand / scale);
  }
};

std::optional<Decimal> to_decimal(std::string_view text) {
  if (text.empty() || decimal_length(text) != text.size()) return std::nullopt;
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  std::string_view power = text.substr(std::min(mark + 1, text.size()));
  const bool shrinks = take_sign(power);
  constexpr std::int64_t huge_exponent = std::int64_t{1} << 40U;  // Past every limit, yet far from overflow.
  Decimal decimal = {std::string(text.substr(0, mark))};
  for (const char digit : power) {
    decimal.exponent = std::min(huge_exponent, (10 * decimal.exponent) + (digit - '0'));
  }
  if (shrinks) decimal.exponent = -decimal.exponent;
  if (const std::size_t point = decimal.digits.find('.'); point != std::string::npos) {
    decimal.digits.erase(point, 1);
    decimal.exponent -= static_cast<std::int64_t>(decimal.digits.size() - point);
  }
  const std::size_t end = decimal.digits.find_last_not_of('0') + 1;  // npos + 1 is 0
  if (end == 0) return Decimal();
  decimal.exponent += static_cast<std::int64_t>(decimal.digits.size() - end);
  decimal.digits.resize(end);
  decimal.digits.erase(0, decimal.digits.find_first_not_of('0'));
  return decimal;
}

/// A number as it is written, before any arithmetic.
struct WrittenNumber {
  bool is_negative = false;
  Decimal numerator;
  Decimal denominator;

  [[nodiscard]] bool is_too_long() const { return numerator.is_too_long() || denominator.is_too_long(); }
};

std::optional<WrittenNumber> to_written_number(std::string_view text) {
  const bool is_negative = take_sign(text);
  const std::size_t slash = text.find('/');
  const bool is_fraction = slash != std::string_view::npos;
  auto numerator = to_decimal(is_fraction ? trimmed(text.substr(0, slash)) : text);
  auto denominator = to_decimal(is_fraction ? trimmed(text.substr(slash + 1)) : "1");
  if (!numerator || !denominator) return std::nullopt;
  return WrittenNumber{is_negative, std::move(*numerator), std::move(*denominator)};
}

}  // namespace

std::size_t decimal_length(std::string_view text) {
  std::size_t digits = digits_at(text, 0);
  std::size_t end = digits;
  if (text.substr(end).starts_with('.') && !text.substr(end).starts_with("..")) {
    digits += digits_at(text, end + 1);
    end = digits + 1;
  }
  if (digits == 0) return 0;
  if (end == text.size() || (text[end] != 'e' && text[end] != 'E')) return end;
  std::string_view power = text.substr(end + 1);
  take_sign(power);
  return digits_at(power, 0) == 0 ? end : text.size() - power.size() + digits_at(power, 0);
}

std::optional<Number> parse_number(std::string_view text) {
  long small = 0;  // Nearly all numbers are small integers, which need no long arithmetic.
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), small);
  if (error == std::errc() && end == text.data() + text.size()) return Number(small);
  const auto written = to_written_number(text);
  if (!written || written->is_too_long() || written->denominator.digits.empty()) return std::nullopt;
  const Number number = written->numerator.value() / written->denominator.value();
  return written->is_negative ? Number(-number) : number;
}

std::string number_problem(std::string_view text) {
  if (const auto written = to_written_number(text)) {
    if (written->is_too_long())
      return fmt::format("this number is longer than the limit of {} digits", max_digits);
    return written->denominator.digits.empty() ? "this divides by zero" : "";
  }
  std::string without_commas(text);
  std::erase(without_commas, ',');
  return to_written_number(without_commas)
             ? "a number has no comma: write 1.5 for one and a half, and 1500 for "
               "fifteen hundred"
             : "";
}

std::optional<bool> parse_truth(std::string_view text) {
  const auto small = [](unsigned char c) { return std::tolower(c); };
  if (std::ranges::equal(text, std::string_view("true"), {}, small)) return true;
  if (std::ranges::equal(text, std::string_view("false"), {}, small)) return false;
  return std::nullopt;
}

std::string to_text(const Number& number) {
  const std::size_t places = mpz_sizeinbase(number.get_den_mpz_t(), 2);
  const Number scaled = abs(number) * power_of_ten(places);
  if (is_whole(number) || !is_whole(scaled)) return number.get_str();
  std::string digits = scaled.get_str();
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  digits.insert(digits.size() - places, ".");
  return (number < 0 ? "-" : "") + digits.substr(0, digits.find_last_not_of('0') + 1);
}

std::optional<std::int64_t> to_int64(const Number& number) {
  if (!is_whole(number) || !number.get_num().fits_slong_p()) return std::nullopt;
  return number.get_num().get_si();
}

}  // namespace haven::terms
