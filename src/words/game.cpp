#include "words/game.hpp"

#include <fmt/core.h>

#include "automata/search.hpp"
#include "base/text.hpp"

namespace haven::words {

bool has_initial_vertex(const Game& game, Budget& /*budget*/) { return !is_empty(game.initial); }

std::size_t game_size(const Game& game) {
  return game.initial.size() + game.safe.size() + game.player0.size() + game.player1.size() +
         game.moves.size();
}

std::string spell_letter(std::string_view letter) {
  std::string text;
  for (const unsigned char c : letter) {
    const bool is_plain = c > ' ' && c != 0x7F && c != '{' && c != '\\';
    text += is_plain ? std::string(1, static_cast<char>(c)) : fmt::format("\\x{:02x}", c);
  }
  return text;
}

std::string spell(const Names& alphabet, std::span<const Letter> word) {
  constexpr std::size_t shortest_run = 4;  // Shorter runs of one letter are written out.
  if (word.empty()) return "_";
  std::string text;
  for (std::size_t at = 0; at < word.size();) {
    std::size_t run = 1;
    while (at + run < word.size() && word[at + run] == word[at]) ++run;
    if (at > 0) text += ' ';
    text += spell_letter(alphabet[word[at]]);
    if (run >= shortest_run) text += fmt::format("{{{}}}", run);
    at += run >= shortest_run ? run : 1;
  }
  return text;
}

}  // namespace haven::words
