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

/// How long the unsigned decimal at the start of `text` is, as in `12`, `.5`, `5.` or `1.5e-3`; 0 if there is
/// none. A point that starts `..` is no part of it.
std::size_t decimal_length(std::string_view text);

/// Reads a decimal, or a fraction of two such as `7/3`, exactly. It may have a sign, also the typographic
/// minus. Gives nothing, without computing it, for a number of more than `max_digits` digits when written
/// out.
std::optional<Number> parse_number(std::string_view text);

/// If `parse_number` refuses `text` although it is plainly meant as a number: why. Otherwise empty.
std::string number_problem(std::string_view text);

/// Reads `true` or `false`, in small or capital letters.
std::optional<bool> parse_truth(std::string_view text);

/// As a decimal where that is exact, else as a fraction.
std::string to_text(const Number& number);

/// If it is an integer that fits.
std::optional<std::int64_t> to_int64(const Number& number);

}  // namespace haven::terms
