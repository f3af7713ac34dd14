// The values that the user gives to parameters, as in `-p NAME=VALUE`.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace haven::language {

using Overrides = std::map<std::string, std::string>;

/// Drops the spaces around each name and value, as in `-p 'N = 4'`. Throws InputError if two names become
/// one.
Overrides without_spaces(const Overrides& overrides);

/// Throws InputError if `overrides` sets a parameter that is not among `declared`.
void require_declared(const Overrides& overrides, const std::vector<std::string>& declared,
                      std::string_view file);

inline constexpr std::string_view shell_quotes_hint =
    "the shell does not know curly quotes; use straight ones";

}  // namespace haven::language
