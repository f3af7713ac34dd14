// Small random models for tests, solved by enumeration with no code of haven's.
#pragma once

#include <array>
#include <map>
#include <string>

#include "support/naive_arena.hpp"
#include "support/test.hpp"

namespace haven::test {

struct SolvedModel {
  std::string text;
  int winner = 0;
  bool alternates = false;
  /// The winner at each (x, y, flag, turn); the turn is 0 unless players alternate.
  std::map<std::array<long, 4>, int> winners;
  bool is_safety = false;
  /// For each player, whether one of its moves has an argument without a range.
  std::array<bool, 2> has_open_argument = {};
  /// A move is {its number among player 0's, its argument}. A position of a model is as in `winners`. In a
  /// .rpg game, player 1 moves at {location, x} and player 0 at {location, x, d}.
  NaiveArena arena;
};

/// Has `/` and `%` by constants of both signs, ranges that take moves away, and stuck players.
SolvedModel random_model(Random& random);

/// A .rpg game of safety or reachability, with an unbounded input and output that matter only within bounds.
SolvedModel random_rpg(Random& random);

/// Requires that `polyhedra` decides the game, for all values of its free parameters, with a valid
/// certificate.
Result by_polyhedra(const std::string& text, const Parameters& parameters = {});

}  // namespace haven::test
