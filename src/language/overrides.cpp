#include "language/overrides.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "haven/error.hpp"

namespace haven::language {

Overrides without_spaces(const Overrides& overrides) {
  Overrides tidy;
  for (const auto& [name, value] : overrides) {
    if (tidy.emplace(without_outer_spaces(name), without_outer_spaces(value)).second) continue;
    throw InputError(fmt::format("-p sets {} twice", quote(without_outer_spaces(name))));
  }
  return tidy;
}

void require_declared(const Overrides& overrides, const std::vector<std::string>& declared,
                      std::string_view file) {
  for (const auto& [name, value] : overrides) {
    if (std::ranges::find(declared, name) != declared.end()) continue;
    const std::string hint =
        has_curly_quotes(name) ? std::string(shell_quotes_hint) : did_you_mean(name, declared);
    throw InputError(fmt::format(
        "{}: {} {}: this game has no such parameter; it has {}{}", file, value == "free" ? "--free" : "-p",
        printable(name), declared.empty() ? "none" : join(declared), hint.empty() ? "" : "; " + hint));
  }
}

}  // namespace haven::language
