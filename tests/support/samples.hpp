// The random tester's games. Each says who wins, and what haven must be able to do with it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "haven/convert.hpp"
#include "support/test.hpp"

namespace haven::test {

/// What converting a game to a format must give.
struct Conversion {
  enum class Outcome : std::uint8_t {
    refused,
    decided,
    /// Where it takes solving the game to know whether the format can hold it.
    refused_or_decided
  };
  std::string format;
  Outcome outcome;
  /// It must decide the converted game.
  std::string engine = {};
};

struct Sample {
  std::string text;
  int winner = 0;
  /// These must decide the game. The others get a short try, and must not be wrong.
  std::vector<std::string> complete_engines;
  /// One for each format.
  std::vector<Conversion> conversions;
};

/// The seed picks the kind and the format; cheap ones come up more often. Half the games have hostile names.
Sample random_sample(unsigned seed, Random& random);

}  // namespace haven::test
