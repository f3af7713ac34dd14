#pragma once

#include "language/parameters.hpp"
#include "words/game.hpp"

namespace haven::language {

/// Reads a .hv file that gives its arena by an alphabet and regular expressions.
words::Game read_words_form(Tokens tokens, ParameterReader& parameters);

}  // namespace haven::language
