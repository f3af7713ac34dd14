// Formulas over natural numbers as automata on their binary digits (Büchi, 1960; Boudet and Comon, 1996).
//
// Each number has a track, and a letter is a column: bit i of it is the digit on track i. The lowest digits
// come first, and columns of zeros at the end make no difference.
#pragma once

#include "automata/dfa.hpp"
#include "base/budget.hpp"
#include "terms/term.hpp"

namespace haven::translate {

/// A column for each of 2^max_tracks letters is the most that an automaton gets.
constexpr std::size_t max_tracks = 16;

/// The values of `tracks` at which some values of `bound` satisfy `formula`. Those are integers or truth
/// values, and the formula has no other variable. Indices from `first_free` on are unused. Throws GaveUp past
/// `max_tracks`.
automata::Dfa automaton_of(const terms::Term& formula, const terms::Terms& tracks, const terms::Terms& bound,
                           std::uint32_t first_free, Budget& budget);

}  // namespace haven::translate
