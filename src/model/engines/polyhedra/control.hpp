// The choice of control variables, whose values make a location.
#pragma once

#include "model/game.hpp"

namespace haven::model::polyhedral {

/// Beyond this many values, a variable or an argument is better off as a dimension.
constexpr int few_values = 32;

bool has_few_values(terms::Bounds& bounds, const Term& term, int most = few_values);

/// Sets to try, each smaller than the one before. The first has truth values, enumerations, variables that
/// are only ever given one of a few values, and a few short counters.
///
/// Each also has the remainder of every other integer that the game divides, such as the hour of a clock that
/// runs for ever, and those in `periods`. The quotient is then the dimension.
std::vector<Terms> control_candidates(const Game& game, const Terms& periods);

}  // namespace haven::model::polyhedral
