#pragma once

#include "language/sizes/logic.hpp"

namespace haven::language::sized {

/// A total that is added up cell by cell.
struct Counter {
  std::int64_t start = 0;
  /// If not 0, the question is whether it divides the total. Else, whether the total is at most 0.
  std::int64_t modulus = 0;
  std::int64_t per_cell = 0;
  /// Each cell before the track's mark adds this much.
  std::vector<std::pair<Track, std::int64_t>> places = {};
  /// Each cell adds the entry for its digit on the track.
  std::vector<std::pair<Track, std::vector<std::int64_t>>> sums = {};
};

/// Throws NotRegular if it would take infinitely many states, or too many.
Condition automaton_for(const Counter& counter, Budget& budget);

}  // namespace haven::language::sized
