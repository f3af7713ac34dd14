// The facts about a program that its reductions rest on.
#pragma once

#include <optional>
#include <set>

#include "model/formats/rpg.hpp"

namespace haven::model {

/// By location, the indices of the variables whose values can affect the play from there. An input is live
/// only where it is read, as each step has new inputs.
std::vector<std::set<std::uint32_t>> live_variables(const RpgProgram& program, Budget& budget);

/// By location, whether player 0 has won for good there: it is a goal, or only good ranks can be reached.
std::vector<bool> won_locations(const RpgProgram& program, Budget& budget);

/// A range of an integer variable outside which nothing new happens. Below it, and above it, the terms that
/// use the variable repeat their values with the period, and the range holds a whole period at each end.
struct SufficientRange {
  Number low;
  Number high;
  Number period;

  [[nodiscard]] Term holds(const Term& variable) const;
  /// The value in the range for which each use has the value that it has for `variable`.
  [[nodiscard]] Term representative(const Term& variable) const;
};

/// There is one if `uses` only compare the variable with constants and take it modulo constants.
std::optional<SufficientRange> sufficient_range(const Term& variable, const Terms& uses, Budget& budget);

}  // namespace haven::model
