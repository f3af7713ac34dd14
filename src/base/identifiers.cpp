#include "base/identifiers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "base/text.hpp"

namespace haven {
namespace {

bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
bool is_identifier_character(char c) { return is_ascii(c) && is_name_character(c); }

/// Letters in order, and their spellings in the same order. The tables are ours because iconv's depend on the
/// locale and the version of the C library, and a name in an exported header must not.
struct Script {
  std::u32string_view small;
  std::u32string_view capitals;
  std::string_view spellings;
};

constexpr std::array<Script, 3> scripts = {{
    {U"àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿßāăąćčďđēėęěğīıłńňőœřśşšţťūůűźżž",
     U"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖØÙÚÛÜÝÞŸẞĀĂĄĆČĎĐĒĖĘĚĞĪİŁŃŇŐŒŘŚŞŠŢŤŪŮŰŹŻŽ",
     "a a a a ae aa ae c e e e e i i i i d n o o o o oe oe u u u ue y th y ss "
     "a a a c c d d e e e e g i i l n n o oe r s s s t t u u u z z z"},
    {U"αβγδεζηθικλμνξοπρστυφχψωάέήίόύώς", U"ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩΆΈΉΊΌΎΏ",
     "a b g d e z e th i k l m n x o p r s t y ph ch ps o a e e i o y o s"},
    {U"абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґў", U"АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯІЇЄҐЎ",
     "a b v g d e yo zh z i j k l m n o p r s t u f kh ts ch sh shch j y j e yu ya i yi ye g w"},
}};

/// Empty for a character that no table has.
std::string spelling_of(char32_t code) {
  for (const Script& script : scripts) {
    const std::size_t capital = script.capitals.find(code);
    const std::size_t index = std::min(script.small.find(code), capital);
    if (index == std::u32string_view::npos) continue;
    std::string spelling(split(script.spellings, ' ').at(index));
    if (index == capital) spelling[0] = static_cast<char>(std::toupper(spelling[0]));
    return spelling;
  }
  return {};
}

/// Sets a word off from its neighbours, without a `_` at either end of the name.
void append_word(std::string& text, std::string_view word, bool is_last) {
  if (!text.empty() && !text.ends_with('_')) text += '_';
  text += word;
  if (!is_last) text += '_';
}

}  // namespace

std::string in_ascii(std::string_view name) {
  std::string text;
  for (std::size_t at = 0; at < name.size();) {
    if (is_ascii(name[at])) {
      text += name[at++];
      continue;
    }
    std::size_t length = 1;
    while (length < 4 && at + length < name.size() && is_continuation(name[at + length])) ++length;
    char32_t code = static_cast<unsigned char>(name[at]) & (0x7FU >> length);
    for (const char c : name.substr(at + 1, length - 1)) {
      code = (code << 6U) | (static_cast<unsigned char>(c) & 0x3FU);
    }
    at += length;
    const std::string spelling = spelling_of(code);
    text += spelling;
    if (spelling.empty()) append_word(text, fmt::format("u{:04X}", std::uint32_t{code}), at == name.size());
  }
  return text;
}

std::string with_symbols_spelled(std::string_view name) {
  constexpr std::string_view symbols = "!\"#$%&'()*+,-./:;<=>?@\\^`{|}~";
  static const auto words = split(
      "bang quote hash dollar percent and prime open close star plus comma minus dot slash colon semicolon "
      "less "
      "equal greater question at backslash caret backtick lbrace bar rbrace tilde",
      ' ');
  std::string text;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const std::size_t index = symbols.find(name[at]);
    if (index == std::string_view::npos) {
      text += name[at];
    } else {
      append_word(text, words.at(index), at + 1 == name.size());
    }
  }
  return text;
}

std::string plain_identifier(std::string_view name) {
  std::string plain;
  for (const char c : name) {
    if (is_identifier_character(c)) {
      plain += c;
    } else if (c != ']' && !plain.ends_with('_')) {
      plain += '_';
    }
  }
  if (plain.empty() || is_digit(plain[0]) || plain[0] == '_') plain.insert(0, "n");
  return plain;
}

std::string Identifiers::make(std::string_view name) {
  const std::string ascii = in_ascii(name);
  const bool is_all_symbols = std::ranges::none_of(ascii, is_identifier_character);
  return distinct(plain_identifier(is_all_symbols ? with_symbols_spelled(ascii) : ascii));
}

std::string Identifiers::distinct(std::string identifier) {
  if (taken_.contains(identifier)) identifier += "_" + std::to_string(taken_.size());
  while (!taken_.insert(identifier).second) identifier += 'x';
  return identifier;
}

}  // namespace haven
