// The variables of a finite model as leaves of a circuit: each less its lowest value, lowest bit first.
#pragma once

#include "model/game.hpp"
#include "translate/arithmetic.hpp"

namespace haven::translate {

/// Where a variable's bits are among the leaves.
struct Field {
  terms::Number low;
  terms::Number high;
  std::size_t first = 0;
  std::size_t width = 0;
};

Field field_for(const terms::Interval& range, std::size_t first);
Word word_in(const Field& field);

struct StateBits {
  /// For each state variable.
  std::vector<Field> fields;
  std::size_t latches = 0;
  /// Holds in the states that are the model's.
  Signal has_begun = circuit::always;

  [[nodiscard]] terms::Values decode(const circuit::Bits& values) const;
  [[nodiscard]] circuit::Bits encode(const terms::Values& state) const;
};

/// Why some variable or argument of this model does not fit into bits, if one does not.
std::optional<std::string> obstacle_to_bits(const model::Game& game);

}  // namespace haven::translate
