#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "language/tokens.hpp"

namespace haven::language {

/// The user's `-p NAME=VALUE`.
using Overrides = std::map<std::string, std::string>;

/// A game's `param` lines, with the user's values in place of the defaults.
class Parameters {
 public:
  explicit Parameters(const Overrides& overrides) : overrides_(overrides) {}

  /// Reads `NAME: int = EXPRESSION`, after the keyword.
  void declare(Tokens& tokens);

  /// Reads and evaluates an integer expression over the parameters.
  std::int64_t read_integer(Tokens& tokens) const;

  [[nodiscard]] bool contains(std::string_view name) const { return values_.contains(name); }

  /// Throws InputError if the user set a parameter that was never declared.
  void require_all_used(std::string_view file) const;

 private:
  std::int64_t read_product(Tokens& tokens) const;
  std::int64_t read_factor(Tokens& tokens) const;
  [[nodiscard]] std::vector<std::string> names() const;

  const Overrides& overrides_;
  std::map<std::string, std::int64_t, std::less<>> values_;
};

}  // namespace haven::language
