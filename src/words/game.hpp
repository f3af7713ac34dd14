// Safety games whose vertices are words (Neider and Topcu, TACAS 2016).
//
// Player 0 loses from a word if it is unsafe, or she owns it and loses from all its successors, or player 1
// owns it and she loses from one of its successors. This rule also gives a meaning to words with two owners
// or none, which the block format allows.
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

/// A letter as it is written within a word. Spaces, control characters, `{` and `\` are escaped, as in
/// `\x20`.
std::string spell_letter(std::string_view letter);

/// A word as a .hv file would have it, such as `s l{12}`.
std::string spell(const Names& alphabet, std::span<const Letter> word);

}  // namespace haven::words
