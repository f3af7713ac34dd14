#pragma once

#include <map>
#include <optional>
#include <vector>

namespace haven::test {

/// A small game of any kind, written out and solved by brute force, against which to hold a shield.
struct NaiveArena {
  /// The numbers that stand for a position or a move. Their meaning depends on the kind.
  using Code = std::vector<long>;

  struct Position {
    /// By player 0.
    bool is_won = false;
    /// Moves that player 0 might ask for here, each with the position after it if it is legal. All legal
    /// moves that keep her winning are among them. Empty unless the position is hers.
    std::map<Code, std::optional<Code>> requests = {};
    /// Where player 1 can go from here.
    std::vector<Code> replies = {};
  };

  std::map<Code, Position> positions;
  std::vector<Code> initial;
};

}  // namespace haven::test
