// Small pieces of messages for people.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "haven/text.hpp"

namespace haven {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Letters, digits, `_`, and every byte of a character beyond ASCII.
inline bool is_name_character(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         static_cast<unsigned char>(c) >= 0x80;
}

inline bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Whether this byte of UTF-8 continues a character.
inline bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

/// Of UTF-8.
std::size_t count_characters(std::string_view text);

/// "1 state", "2 states"; `plural` is for nouns that do not just add an s.
std::string count_of(std::size_t count, std::string_view noun, std::string_view plural = {});

std::string_view trimmed(std::string_view text);

/// At each separator, so there is always a part.
std::vector<std::string_view> split(std::string_view text, char separator);

std::string join(const std::vector<std::string>& items, std::string_view separator = ", ");

/// The steps of a play, numbered, one on a line; the middle of a long one is left out.
std::string list_steps(const std::vector<std::string>& steps);

}  // namespace haven
