#include "base/unicode.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace haven {
namespace {

/// Unicode's White_Space characters beyond ASCII, and then the invisible marks that copied text brings along.
constexpr auto unicode_spaces = std::to_array<std::string_view>(
    {"\u0085", "\u00A0", "\u1680", "\u2000", "\u2001", "\u2002", "\u2003", "\u2004",
     "\u2005", "\u2006", "\u2007", "\u2008", "\u2009", "\u200A", "\u2028", "\u2029",
     "\u202F", "\u205F", "\u3000", "\u200B", "\u200E", "\u200F", "\u2060"});

constexpr auto curly_quotes = std::to_array<std::string_view>({"“", "”", "„", "‘", "‚", "«", "»"});

}  // namespace

std::size_t unicode_space_length(std::string_view text) {
  if (text.empty() || static_cast<unsigned char>(text[0]) < 0x80) return 0;
  const auto* space =
      std::ranges::find_if(unicode_spaces, [&](std::string_view bytes) { return text.starts_with(bytes); });
  return space == unicode_spaces.end() ? 0 : space->size();
}

std::string_view without_outer_spaces(std::string_view text) {
  for (std::size_t before = text.size() + 1; text.size() < before;) {
    before = text.size();
    text = trimmed(text);
    for (const std::string_view space : unicode_spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

bool has_curly_quotes(std::string_view text) {
  return std::ranges::any_of(
      curly_quotes, [&](std::string_view mark) { return text.find(mark) != std::string_view::npos; });
}

}  // namespace haven
