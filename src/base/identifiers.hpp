#pragma once

#include <set>
#include <string>

#include "base/text.hpp"

namespace haven {

/// Turns names into distinct ones of ASCII letters, digits and `_`, which C, .hv and the block format all
/// take.
class Identifiers {
 public:
  explicit Identifiers(std::set<std::string> reserved = {}) : taken_(std::move(reserved)) {}

  std::string make(std::string_view name) {
    std::string plain;
    for (const char c : name) {
      const bool is_plain = is_name_character(c) && static_cast<unsigned char>(c) < 0x80;
      if (is_plain || (c != ']' && !plain.ends_with('_'))) plain += is_plain ? c : '_';
    }
    if (plain.empty() || is_digit(plain[0]) || plain[0] == '_') plain.insert(0, "n");
    if (taken_.contains(plain)) plain += "_" + std::to_string(taken_.size());
    while (!taken_.insert(plain).second) plain += 'x';
    return plain;
  }

 private:
  std::set<std::string> taken_;
};

}  // namespace haven
