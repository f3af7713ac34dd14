// Boolean operations on languages. Operands share one alphabet, and results are minimal.
#pragma once

#include "automata/nfa.hpp"
#include "base/budget.hpp"

namespace haven::automata {

Dfa all_words(std::size_t letters);
Dfa words_up_to(std::size_t length, std::size_t letters);

Dfa complement(const Dfa& dfa, Budget& budget);
Dfa unite(const Dfa& left, const Dfa& right, Budget& budget);
Dfa intersect(const Dfa& left, const Dfa& right, Budget& budget);
Dfa subtract(const Dfa& left, const Dfa& right, Budget& budget);

/// These determinise `right` only along the words of `left`.
Dfa intersect(const Dfa& left, const Nfa& right, Budget& budget);
Dfa subtract(const Dfa& left, const Nfa& right, Budget& budget);

}  // namespace haven::automata
