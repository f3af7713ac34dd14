#pragma once

#include "translate/digits.hpp"

namespace haven::translate {

/// The game on the words of `digits`. Its player 0 is whoever avoids the targets; for reachability he first
/// picks the initial state. Throws GaveUp if a move involves too many numbers.
words::Game to_words(const model::Game& game, const Digits& digits, Budget& budget);

/// The words of the states in a set.
automata::Dfa to_automaton(const model::Game& game, const Digits& digits, const terms::Term& states,
                           Budget& budget);

}  // namespace haven::translate
