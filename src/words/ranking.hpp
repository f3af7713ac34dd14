#pragma once

#include <cstdint>
#include <vector>

namespace haven::words {

/// A measure of words that cannot fall for ever. The order of the measures is that of their names in a
/// certificate.
struct Ranking {
  static constexpr int max_bound = 16;
  static constexpr int max_moves = 64;

  enum class Measure : std::uint8_t {
    total,       ///< The sum of the letters' weights.
    before,      ///< How many letters come before the first that has a weight.
    after,       ///< How many letters there are from that one on.
    from_left,   ///< The weights as the digits of a number, among words of one length.
    from_right,  ///< The same, with the last letter counting most.
  };

  Measure measure = Measure::total;
  /// By letter; from 0 to `max_bound`.
  std::vector<int> weights;
  /// Within so many moves, the rank has to be lower.
  int moves = 1;
  /// Changes are followed only this far. A greater fall counts as this one, and a greater rise as hopeless.
  int bound = 1;
};

}  // namespace haven::words
