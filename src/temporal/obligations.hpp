#pragma once

#include "temporal/registers.hpp"

namespace haven::temporal {

/// What a monitor for some formulas says at a letter. They all hold if `violated` never does, and each of
/// `progress` does infinitely often.
struct Obligations {
  Term violated;
  /// At an earlier letter. False if the monitor stops there.
  Term was_violated;
  Terms progress;
  /// Nothing is owed after this letter, and nothing was breached.
  Term fulfilled;
};

/// The formulas are of the class `recurrence`. Adds the registers that they need.
Obligations track(const Formulas& formulas, OnViolation on_violation, Registers& registers, Budget& budget);

}  // namespace haven::temporal
