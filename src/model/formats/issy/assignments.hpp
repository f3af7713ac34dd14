// From a relation between a state and the next to moves that assign.
#pragma once

#include "model/game.hpp"

namespace haven::model::issy {

/// Some ways to take a transition.
struct Case {
  Term guard;
  /// Terms whose values are wanted, such as the next state.
  Terms results;
};

/// Cases that together allow just what `whole` does, and in which as few variables as possible are left that
/// have an index from `first_open` on. Past `most` cases, they are no longer split.
std::vector<Case> solve_for_next_values(Case whole, std::uint32_t first_open, std::size_t most,
                                        Budget& budget);

/// The variables in a term that have an index from `first_open` on.
Terms open_variables(const Term& term, std::uint32_t first_open);

}  // namespace haven::model::issy
