// Small random models for tests, solved by enumeration with no code of haven's.
#pragma once

#include <array>
#include <map>
#include <string>

#include "support/test.hpp"

namespace haven::test {

struct SolvedModel {
  std::string text;
  int winner = 0;
  bool alternates = false;
  /// The winner at each (x, y, flag, turn); the turn is 0 unless players alternate.
  std::map<std::array<long, 4>, int> winners;
};

/// Has `/` and `%` by constants of both signs, ranges that take moves away, and stuck players.
SolvedModel random_model(Random& random);

/// A .rpg game of safety or reachability, with an unbounded input and output that matter only within bounds.
SolvedModel random_rpg(Random& random);

}  // namespace haven::test
