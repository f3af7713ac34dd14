// Reduces a model's objective to safety, reachability or parity. An objective that has to remember the past
// gets state variables of its own, which every move updates from the state that it leaves.
#pragma once

#include "language/expansion/variables.hpp"

namespace haven::language {

/// A state variable that the file does not declare.
struct HiddenVariable {
  terms::Term variable;
  terms::Term initial;
  /// Its value after any move.
  terms::Term next;
};

/// Sets the game's goal, and adds to its state what that needs.
std::vector<HiddenVariable> expand_objective(const typed::Objective& objective, Expander& expander,
                                             VariableTable& variables, model::Game& game);

}  // namespace haven::language
