// States, moves and sets as a .hv file would write them.
#pragma once

#include <string>

#include "model/game.hpp"

namespace haven::model {

/// `3`, `0.5`, `true`, or the name of an enumeration's case.
std::string value_text(const Game& game, const Term& variable, const Number& value);

/// `x = 1, mode = idle, bucket = [0, 0.5]`
std::string values_text(const Game& game, const Terms& variables, const Values& values);

/// Reads what `values_text` writes into `values`, and returns how many variables got one. Values without a
/// name go to the next variable, and brackets and commas are optional. Throws InputError.
std::size_t read_values(const Game& game, const Terms& variables, std::string_view text, Values& values);

inline std::string state_text(const Game& game, const Values& state) {
  return values_text(game, game.state, state);
}

/// An expression on one line. Past `most_nodes`, there is only `...`.
std::string formula_text(const Game& game, const Term& term, std::size_t most_nodes = 400);

/// An expression on indented lines. Of a very long one, only the start.
std::string set_text(const Game& game, const Term& set);

}  // namespace haven::model
