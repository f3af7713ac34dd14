#include "support/hostile_names.hpp"

#include <algorithm>
#include <cctype>

namespace haven::test {
namespace {

/// Legal everywhere.
const std::vector<std::string> awkward_words = {
    // SMT-LIB and .rpg
    "ite", "mod", "div", "distinct", "to_real", "Int", "loc", "sys", "inputs",
    // C, and what an exported header declares
    "while", "static", "NULL", "int64_t", "COUNT", "state", "arguments", "haven_pick",
    // what haven's writers and translations make up
    "n_", "n__2", "next_x", "start", "error", "g3", "unused", "controllable", "x_", "__",
    // the lines of .hv and of the block format
    "safe", "move", "label", "first", "Initial", "Bad",
    // other scripts, and pairs that differ only there
    "é", "è", "вверх", "вниз", "状態", "🚗"};

/// No variable in .hv can have these names.
const std::vector<std::string> reserved_in_hv = {"let", "and",  "or",  "not", "if",   "then",   "forall",
                                                 "var", "init", "int", "abs", "turn", "player1"};

/// No variable in .rpg can have these either.
const std::vector<std::string> literals = {"true", "false", "0", "7"};

const std::vector<std::string> awkward_texts = {
    "?0",     "?1", "start 0", "start 1", "two words", "*/",  "/*",  "//", "# no", "a;b",  "a, b",   "a = 1",
    "(",      ")",  "{}",      "l{2}",    "x[0]",      "a\\", "\\n", "'",  "?\?/", "$@",   "%s {0}", "<b>&",
    "(pass)", "#1", "->",      "...",     "=1+1",      "a≤b", "-",   "+",  "x!0",  "to l1"};

std::vector<std::string> hostile_names(NameSyntax syntax) {
  std::vector<std::string> names = awkward_words;
  const auto add = [&](const std::vector<std::string>& more) {
    names.insert(names.end(), more.begin(), more.end());
  };
  if (syntax == NameSyntax::identifier) return names;
  add(reserved_in_hv);
  if (syntax != NameSyntax::in_bars) add(literals);
  if (syntax == NameSyntax::block_word) return names;
  add(awkward_texts);
  if (syntax != NameSyntax::in_quotes) add({"\"", "say \"no\""});
  if (syntax != NameSyntax::in_bars) add({"|", "|start 0|"});
  if (syntax != NameSyntax::rest_of_line) add({" ", " padded ", "tab\there"});
  return names;
}

bool is_word_character(char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_'; }

}  // namespace

Renaming::Renaming(Random& random, const std::vector<std::string>& plain_names, NameSyntax syntax) {
  const bool is_hostile = random.percent(50);
  if (is_hostile && syntax == NameSyntax::in_quotes) delimiter_ = "\"";
  if (is_hostile && syntax == NameSyntax::in_bars) delimiter_ = "|";
  std::vector<std::string> unused = hostile_names(syntax);
  for (const std::string& plain : plain_names) {
    names_[plain] = plain;
    if (!is_hostile) continue;
    const auto chosen = unused.begin() + random.below(unused.size());
    names_[plain] = *chosen;
    unused.erase(chosen);
  }
}

std::string Renaming::apply(const std::string& text) const {
  std::string result;
  for (auto at = text.begin(); at != text.end();) {
    const auto end = is_word_character(*at) ? std::find_if_not(at, text.end(), is_word_character) : at + 1;
    const std::string word(at, end);
    result += names_.contains(word) ? delimiter_ + names_.at(word) + delimiter_ : word;
    at = end;
  }
  return result;
}

std::vector<std::string> numbered_names(const std::string& stem, std::size_t count) {
  std::vector<std::string> names;
  while (names.size() < count) names.push_back(stem + std::to_string(names.size()));
  return names;
}

}  // namespace haven::test
