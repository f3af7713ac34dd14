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

/// `max { STATE: PRIORITY -> TARGET if GUARD, ..., TARGET  ... }`. `read_guard` reads and keeps one guard.
AutomatonSyntax read_automaton(Tokens& tokens, const std::function<void()>& read_guard);

}  // namespace haven::language
