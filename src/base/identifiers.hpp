#pragma once

#include <set>
#include <string>
#include <string_view>

namespace haven {

/// The name in ASCII. Latin letters lose their accents, Greek and Cyrillic ones are transliterated, and any
/// other character becomes its code, as in `u5DE6`.
std::string in_ascii(std::string_view name);

/// The name with a word for each ASCII symbol: `a+b` becomes `a_plus_b`.
std::string with_symbols_spelled(std::string_view name);

/// The name's ASCII letters and digits, with one `_` for each run of other characters. It starts with a
/// letter.
std::string plain_identifier(std::string_view name);

/// Turns names into distinct ones of ASCII letters, digits and `_`, which C, .hv and the block format all
/// take.
class Identifiers {
 public:
  explicit Identifiers(std::set<std::string> reserved = {}) : taken_(std::move(reserved)) {}

  /// One that a person can read, whatever the name's script.
  std::string make(std::string_view name);
  /// The identifier itself, or with a suffix if it is taken.
  std::string distinct(std::string identifier);

 private:
  std::set<std::string> taken_;
};

}  // namespace haven
