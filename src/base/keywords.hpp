// The words of the .hv language. Its reader needs them, and so does each kind's writer.
#pragma once

#include <array>
#include <string_view>

#include "base/identifiers.hpp"

namespace haven {

/// These can name nothing.
inline constexpr auto reserved_words =
    std::to_array<std::string_view>({"and", "or", "not", "if", "then", "else", "forall", "exists", "for",
                                     "in", "when", "let", "var", "param", "assume", "enum", "init", "each"});

/// These start a line, as do the `objective_keywords`.
inline constexpr auto line_keywords =
    std::to_array<std::string_view>({"param", "let", "player0", "player1", "init", "alphabet", "move",
                                     "label", "priority", "assume", "var", "enum", "first", "turn"});

inline constexpr auto objective_keywords =
    std::to_array<std::string_view>({"safe", "reach", "buchi", "cobuchi", "parity", "muller", "automaton"});

/// These start a line of a model too. Anywhere else they are names, also at the start of a line that goes on.
inline constexpr auto unreserved_line_keywords = std::to_array<std::string_view>({"const", "guarantee"});

/// Makes names that have no meaning of their own in a .hv file.
inline Identifiers hv_identifiers() {
  std::set<std::string> taken = {"true", "false", "abs", "min", "max", "sum", "int", "real", "bool"};
  for (const std::string_view word : reserved_words) taken.emplace(word);
  for (const std::string_view word : line_keywords) taken.emplace(word);
  for (const std::string_view word : objective_keywords) taken.emplace(word);
  return Identifiers(std::move(taken));
}

}  // namespace haven
