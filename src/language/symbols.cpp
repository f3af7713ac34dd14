#include "language/symbols.hpp"

#include <algorithm>
#include <array>

#include "base/unicode.hpp"

namespace haven::language {
namespace {

/// Where one starts another, the longer comes first. The dash is what word processors make of a hyphen.
constexpr auto math_symbols = std::to_array<MathSymbol>(
    {{"≤", "<="},  {"⩽", "<="},  {"≥", ">="},     {"⩾", ">="},    {"≠", "!="},  {"¬", "not"},
     {"∧", "and"}, {"∨", "or"},  {"→", "->"},     {"⇒", "=>"},    {"−>", "->"}, {"−=", "-="},
     {"−", "-"},   {"–>", "->"}, {"–=", "-="},    {"–", "-"},     {"×", "*"},   {"⋅", "*"},
     {"÷", "/"},   {"∈", "in"},  {"∀", "forall"}, {"∃", "exists"}});

}  // namespace

std::optional<MathSymbol> symbol_at(std::string_view text) {
  if (text.empty() || static_cast<unsigned char>(text[0]) < 0x80) return std::nullopt;
  const auto* symbol = std::ranges::find_if(
      math_symbols, [&](const MathSymbol& known) { return text.starts_with(known.written); });
  return symbol == math_symbols.end() ? std::nullopt : std::optional(*symbol);
}

bool has_symbols_or_spaces(std::string_view text) {
  for (; !text.empty(); text.remove_prefix(1)) {
    if (symbol_at(text) || unicode_space_length(text) > 0) return true;
  }
  return false;
}

void SymbolRules::protect(std::string_view name) {
  if (!has_symbols_or_spaces(name)) return;
  names.emplace(name);
  longest_name = std::max(longest_name, name.size());
}

}  // namespace haven::language
