#pragma once

#include "words/game.hpp"

namespace haven::words {

/// As text for Graphviz. Throws InputError if the picture would be too large to read.
std::string draw_automaton(const automata::Dfa& dfa, const std::vector<std::string>& letters);

}  // namespace haven::words
