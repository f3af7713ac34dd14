// Mathematical symbols such as ≤ and ¬, and spaces beyond ASCII.
//
// Names may hold any character beyond ASCII, so `a→b` can be one name or an edge. A text is therefore read
// twice if need be. First all such characters are letters, which succeeds only if the text declares every
// name that they then form. Otherwise they are operators and spaces, except within the declared names.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "haven/error.hpp"

namespace haven::language {

struct MathSymbol {
  std::string_view written;
  /// The operator or keyword that it stands for.
  std::string_view meaning;
};

/// The symbol at the start of `text`, if any.
std::optional<MathSymbol> symbol_at(std::string_view text);

bool has_symbols_or_spaces(std::string_view text);

/// What the lexer makes of the symbols and spaces. By default they are letters.
struct SymbolRules {
  bool reads_spaces = false;
  bool reads_symbols = false;
  /// Declared names that hold a symbol, which stay whole.
  std::set<std::string, std::less<>> names = {};
  std::size_t longest_name = 0;

  /// Keeps `name` whole, if it holds a symbol.
  void protect(std::string_view name);
};

/// Calls `read` with the rules of the first reading, and if that fails with those of the second, to which
/// `protect_names` adds the names that `text` declares.
template <class Read, class ProtectNames>
auto read_either_way(std::string_view text, Read read, ProtectNames protect_names) {
  try {
    return read(SymbolRules());
  } catch (const InputError&) {
    if (!has_symbols_or_spaces(text)) throw;
  }
  SymbolRules rules = {true, true};
  protect_names(rules);
  return read(rules);
}

}  // namespace haven::language
