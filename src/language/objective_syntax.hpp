// The parts of objective lines that graphs and models write alike.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "base/names.hpp"
#include "graph/objective.hpp"
#include "language/tokens.hpp"

namespace haven::language {

std::uint32_t read_priority(Tokens& tokens);

/// Reads `max` or `min`; true for `min`.
bool read_is_min(Tokens& tokens);

/// `{a, b}, {c}`
std::vector<std::vector<Token>> read_combinations(Tokens& tokens);

/// With its priorities turned to max-parity.
struct AutomatonSyntax {
  struct Transition {
    /// Guards are numbered in the order in which they were read.
    std::optional<std::size_t> guard;
    std::uint32_t target = 0;
  };
  struct State {
    Token name;
    std::uint32_t priority = 0;
    std::vector<Transition> transitions;
  };

  std::vector<State> states;
  Names names;
};

/// A model's objective but for its expressions, which the syntax tree and the typed tree each keep beside it.
/// They are the conditions, or the priority; for Muller the distinct names; for an automaton its guards in
/// order.
struct ObjectiveShape {
  enum class Kind : std::uint8_t { reach, reach_each, buchi, cobuchi, parity, muller, automaton };

  Kind kind = Kind::reach;
  Token keyword;
  /// For parity.
  bool is_min = false;
  /// For Muller: each accepted set, by index into the expressions.
  std::vector<std::vector<std::size_t>> accepted = {};
  AutomatonSyntax automaton = {};
};

/// `max { STATE: PRIORITY -> TARGET if GUARD, ..., TARGET  ... }`. `read_guard` reads and keeps one guard.
AutomatonSyntax read_automaton(Tokens& tokens, const std::function<void()>& read_guard);

}  // namespace haven::language
