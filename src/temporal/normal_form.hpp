#pragma once

#include "base/budget.hpp"
#include "temporal/formula.hpp"

namespace haven::temporal {

/// An equivalent formula, made by `and` and `or` of formulas of the classes `recurrence` and `persistence`.
/// Throws TooLarge.
Formula normal_form(const Formula& formula, Budget& budget);

}  // namespace haven::temporal
