// Safety games whose vertices are words (Neider and Topcu, TACAS 2016).
//
// A word is lost for player 0 if it is unsafe, or hers with all successors lost, or player 1's with a lost
// successor. That one rule also covers the block format's words with two owners or none.
#pragma once

#include <span>
#include <string>

#include "automata/nfa.hpp"
#include "base/names.hpp"

namespace haven::words {

using automata::Dfa;
using automata::Letter;
using automata::sink;
using automata::State;
using automata::Word;

/// Automata have a column for each letter, so their size grows with the alphabet.
constexpr std::size_t max_letters = 4096;

/// The four sets are minimal automata.
struct Game {
  static constexpr std::string_view kind = "words";

  Names alphabet;
  Dfa initial;
  Dfa safe;
  Dfa player0;
  Dfa player1;
  automata::Transducer moves;
};

bool has_initial_vertex(const Game& game, Budget& budget);

/// The states of the five automata together.
std::size_t game_size(const Game& game);

/// What would be misread within a word becomes `\x20` and the like.
std::string spell_letter(std::string_view letter);

/// A word as a .hv file would have it, such as `s l{12}`.
std::string spell(const Names& alphabet, std::span<const Letter> word);

}  // namespace haven::words
