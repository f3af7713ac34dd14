// Small random specifications in Issy's two formats, solved by enumeration with no code of haven's.
#pragma once

#include <array>
#include <map>
#include <optional>

#include "support/test.hpp"

namespace haven::test {

/// The inputs `i` and `d`, the state variables `b` and `x`, and the next values of those two.
using IssyRound = std::array<long, 6>;

struct SolvedIssy {
  struct Position {
    bool is_won = false;
    /// By a legal round and the next locations, whose names are joined by `_`: the next position.
    std::map<std::pair<IssyRound, std::string>, std::size_t> successors = {};
  };

  std::string issy;
  std::string llissy;
  /// Some locations have values in their domains for which no input has a move.
  bool might_block = false;
  /// Empty if a play can reach such a state.
  std::optional<int> winner;
  std::vector<Position> positions;
  /// By `b` and `x`.
  std::map<std::pair<long, long>, std::size_t> initial;
};

/// Has up to two games, of any objectives, and up to two formulas.
SolvedIssy random_issy(Random& random);

}  // namespace haven::test
