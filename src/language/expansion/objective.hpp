// The objective lines of a model. One that has to remember the past gets variables of its own, which every
// move updates from the state that it leaves. What remains is safety, reachability or parity.
#pragma once

#include "language/expansion/variables.hpp"
#include "language/objective_syntax.hpp"

namespace haven::language {

struct ModelObjective {
  Token keyword;
  /// `reach each`
  bool has_each = false;
  bool is_min = false;
  /// The conditions, or the priority; for Muller the distinct names; for an automaton its guards in order.
  std::vector<Expression> expressions = {};
  /// For Muller, by index into `expressions`.
  std::vector<std::vector<std::size_t>> accepted = {};
  AutomatonSyntax automaton = {};
};

ModelObjective read_model_objective(Tokens& tokens);

/// A variable of the objective, which starts at `initial`.
struct Memory {
  terms::Term variable;
  terms::Term initial;
  terms::Term next;
};

/// Sets the game's goal, and adds to its state what that needs.
std::vector<Memory> elaborate_objective(const ModelObjective& objective, Elaborator& elaborator,
                                        Declarer& declarer, model::Game& game);

}  // namespace haven::language
