// A deterministic parity automaton for a formula, as a few variables with an update for each.
//
// The monitor reads a word letter by letter; a letter gives the formula's conditions their values. Each of
// its terms is over the registers, as they are before a letter, and that letter.
#pragma once

#include <functional>
#include <string>

#include "base/budget.hpp"
#include "temporal/formula.hpp"

namespace haven::temporal {

/// It starts as false, or 0.
struct Register {
  Term variable;
  Term next;
  /// A number goes from 0 to this.
  std::uint32_t high = 1;
};

struct Monitor {
  std::vector<Register> registers;
  /// The formula holds if the largest value that recurs is even.
  Term priority;
  /// The formula fails, whatever follows. Every word that breaks a formula of the class `safety` shows it.
  Term violated;
  /// The formula holds, whatever follows. Every word that meets a formula of the class `guarantee` shows it.
  Term fulfilled;
};

/// Gives a new variable. Names are distinct within a monitor.
using MakeVariable = std::function<Term(const std::string& name, terms::Sort sort)>;

/// What the caller does at a letter where the formula is violated.
enum class OnViolation : std::uint8_t {
  goes_on,
  stops,  ///< The monitor then need not remember that, and says nothing of later letters.
};

/// Throws TooLarge or terms::TooDeep. Stored certificates rely on the registers' names and meanings.
Monitor monitor_for(const Formula& formula, OnViolation on_violation, const MakeVariable& make_variable,
                    Budget& budget);

}  // namespace haven::temporal
