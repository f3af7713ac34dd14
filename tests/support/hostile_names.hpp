// Names that are legal in a game's file, but mean something in a text that haven writes or reads back:
// SMT-LIB, JSON, C, .hv, or a position in a play.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "support/test.hpp"

namespace haven::test {

/// How a format writes a name, which limits the names that it can have.
enum class NameSyntax : std::uint8_t {
  identifier,    ///< A variable or a move in .hv.
  block_word,    ///< A letter or a state in the block format.
  in_quotes,     ///< A vertex, a label or a letter in .hv, or a label in PGSolver's format.
  in_bars,       ///< A symbol in .rpg.
  rest_of_line,  ///< A symbol in AIGER.
};

/// Gives the plain names of a generated game distinct hostile ones, with probability one half.
class Renaming {
 public:
  Renaming(Random& random, const std::vector<std::string>& plain_names, NameSyntax syntax);

  /// Without quotes or bars.
  [[nodiscard]] const std::string& of(const std::string& plain_name) const { return names_.at(plain_name); }
  /// Replaces the whole words that are plain names.
  [[nodiscard]] std::string apply(const std::string& text) const;

 private:
  std::map<std::string, std::string> names_;
  std::string delimiter_;
};

/// "v0", "v1", ...
std::vector<std::string> numbered_names(const std::string& stem, std::size_t count);

}  // namespace haven::test
