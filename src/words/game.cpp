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

std::string spell(const Names& alphabet, std::span<const Letter> word) {
  constexpr std::size_t shortest_run = 4;
  if (word.empty()) return "_";
  std::string text;
  for (std::size_t at = 0; at < word.size();) {
    std::size_t run = 1;
    while (at + run < word.size() && word[at + run] == word[at]) ++run;
    if (at > 0) text += ' ';
    text += printable(alphabet[word[at]]);
    if (run >= shortest_run) text += fmt::format("{{{}}}", run);
    at += run >= shortest_run ? run : 1;
  }
  return text;
}

}  // namespace haven::words
