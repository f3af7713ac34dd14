// Small random circuits for tests, solved by enumeration with no code of haven's.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "support/test.hpp"

namespace haven::test {

/// Numbered as binary AIGER demands: inputs, latches, gates.
struct SmallCircuit {
  std::vector<bool> is_controllable;
  /// The next value, and 0, 1 or the latch's own literal.
  std::vector<std::array<unsigned, 2>> latches;
  std::vector<std::array<unsigned, 2>> gates;
  unsigned error = 0;
  bool is_property = false;

  /// ASCII lists the gates backwards.
  [[nodiscard]] std::string text(bool binary = false) const;
  [[nodiscard]] int winner() const;
};

/// Has all that the simplifier looks for: equal and constant latches, a flag for the first step, forced
/// controls, and errors in several parts.
SmallCircuit random_circuit(Random& random);

}  // namespace haven::test
