#pragma once

#include "automata/dfa.hpp"
#include "base/budget.hpp"

namespace haven::automata {

/// The smallest automaton for the same language, with its states in breadth-first order. Every state
/// leads to acceptance, except the single one of the empty language.
Dfa minimise(const Dfa& dfa, Budget& budget);

}  // namespace haven::automata
