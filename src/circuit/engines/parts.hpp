#pragma once

#include "circuit/game.hpp"

namespace haven::circuit {

/// One of the ways to raise the error.
struct Part {
  Signal error;
  /// The indices of the leaves that can affect it, sorted.
  std::vector<std::size_t> leaves;
};

/// Parts that are linked by common controls. Different groups share no control, so player 0 can play a
/// strategy for each at the same time, and wins the game if she wins each group.
using Group = std::vector<Part>;

/// Splits the error into a disjunction, whose gates it adds to the game. Small parts and groups come first.
std::vector<Group> split_error(Game& game, Budget& budget);

}  // namespace haven::circuit
