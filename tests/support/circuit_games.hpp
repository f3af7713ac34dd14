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
  /// Of the inputs, without "controllable_", and then of the latches. If empty, only inputs have names.
  std::vector<std::string> names;

  /// ASCII lists the gates backwards.
  [[nodiscard]] std::string text(bool binary = false) const;
  [[nodiscard]] int winner() const;

  /// States and inputs are bit masks, and the inputs include the controls.
  [[nodiscard]] unsigned controls() const;
  [[nodiscard]] bool is_initial(unsigned state) const;
  /// The next state, or -1 for an error.
  [[nodiscard]] int step(unsigned state, unsigned inputs) const;
  [[nodiscard]] std::vector<bool> winning_states() const;
};

/// Has all that the simplifier looks for: equal and constant latches, a flag for the first step, forced
/// controls, and errors in several parts.
SmallCircuit random_circuit(Random& random);

/// For `SmallCircuit::names`; half the time they are hostile.
std::vector<std::string> random_circuit_names(Random& random, const SmallCircuit& circuit);

}  // namespace haven::test
