#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "terms/term.hpp"

namespace haven::terms {

/// Arithmetic on constants refuses to grow past this, so that a short file cannot fill the memory.
constexpr std::size_t max_digits = 100'000;

inline bool is_too_long(const Number& number) {
  return mpz_sizeinbase(number.get_num_mpz_t(), 10) + mpz_sizeinbase(number.get_den_mpz_t(), 10) > max_digits;
}

/// Reads `12`, `-1.25` or `3/4`, exactly.
std::optional<Number> parse_number(std::string_view text);

/// As a decimal where that is exact, else as a fraction.
std::string to_text(const Number& number);

/// If it is an integer that fits.
std::optional<std::int64_t> to_int64(const Number& number);

}  // namespace haven::terms
