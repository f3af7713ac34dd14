#include "model/formats/issy/lexer.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "model/formats/issy/issy.hpp"

namespace haven::model::issy {
namespace {

std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size() && is_name_character(text[length]) &&
         unicode_space_length(text.substr(length)) == 0)
    ++length;
  return length;
}

/// Of the space or the whole comment with which the text starts, or 0.
std::size_t gap_length(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (text.starts_with("/*")) {
    const std::size_t close = text.find("*/", 2);
    return close == std::string_view::npos ? 0 : close + 2;
  }
  return !text.empty() && is_space(text[0]) ? 1 : unicode_space_length(text);
}

std::size_t token_length(std::string_view text) {
  // The last two are no operators, but are easier to explain whole.
  constexpr auto operators =
      std::to_array<std::string_view>({"<->", "->", "<=", ">=", "&&", "||", "==", "!="});
  const std::size_t word = word_length(text);
  if (is_digit(text[0]) && text.substr(word).starts_with('.'))
    return word + 1 + word_length(text.substr(word + 1));
  const auto* found =
      std::ranges::find_if(operators, [&](std::string_view sign) { return text.starts_with(sign); });
  return found != operators.end() ? found->size() : std::max<std::size_t>(word, 1);
}

}  // namespace

std::vector<std::string_view> tokens_of(const Source& source, Budget& budget) {
  const std::string_view text = source.text();
  std::vector<std::string_view> tokens;
  for (std::size_t place = 0; place < text.size();) {
    budget.poll();
    const std::string_view rest = text.substr(place);
    if (const std::size_t length = gap_length(rest); length > 0) {
      place += length;
    } else if (rest.starts_with("/*")) {
      source.fail(place, "this comment is never closed");
    } else {
      place += tokens.emplace_back(rest.substr(0, token_length(rest))).size();
    }
  }
  tokens.push_back(text.substr(text.size()));
  return tokens;
}

bool is_name(std::string_view token) {
  constexpr auto reserved =
      std::to_array<std::string_view>({"assume",  "assert", "input", "state", "loc", "from", "with",  "game",
                                       "formula", "int",    "bool",  "real",  "def", "keep", "havoc", "true",
                                       "false",   "F",      "X",     "G",     "U",   "W",    "R"});
  return !token.empty() && is_name_character(token[0]) && !is_digit(token[0]) &&
         std::ranges::count(reserved, token) == 0;
}

// An .rpg file can start with `input` too, and has the sort last.
bool looks_like_issy(std::string_view start) {
  const auto take_word = [&] {
    const std::string_view word = start.substr(0, word_length(start));
    start.remove_prefix(word.size());
    while (const std::size_t length = gap_length(start)) start.remove_prefix(length);
    return word;
  };
  const std::string_view first = take_word();
  if (first == "formula") return start.starts_with('{');
  const std::string_view second = take_word();
  if (first != "input") return (first == "state" || first == "def" || first == "game") && !second.empty();
  constexpr auto rpg_sorts = std::to_array<std::string_view>({"Bool", "Int", "Real", "BInt", "BReal"});
  return (second == "int" || second == "real" || second == "bool") &&
         std::ranges::count(rpg_sorts, take_word()) == 0;
}

}  // namespace haven::model::issy
