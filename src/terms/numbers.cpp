#include "terms/numbers.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace haven::terms {
namespace {

mpz_class power_of_ten(std::size_t exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, exponent);
  return power;
}

}  // namespace

std::optional<Number> parse_number(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  if (is_negative || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t mark = std::min(text.find_first_of("./"), text.size());
  const std::string first(text.substr(0, mark));
  const std::string second(text.substr(std::min(mark + 1, text.size())));
  const auto is_digits = [](const std::string& part) {
    return !part.empty() && std::ranges::all_of(part, is_digit);
  };
  if (!is_digits(first) || (mark < text.size() && !is_digits(second))) return std::nullopt;
  const bool is_fraction = mark < text.size() && text[mark] == '/';
  const mpz_class denominator = is_fraction ? mpz_class(second, 10) : power_of_ten(second.size());
  if (denominator == 0) return std::nullopt;
  Number number(mpz_class(is_fraction ? first : first + second, 10), denominator);
  number.canonicalize();
  return is_negative ? Number(-number) : number;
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
