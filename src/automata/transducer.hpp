// What a transducer does to words and to sets of words.
#pragma once

#include <span>

#include "automata/nfa.hpp"
#include "base/budget.hpp"

namespace haven::automata {

/// The words that `word` is related to, as a minimal automaton.
Dfa image(const Transducer& relation, std::span<const Letter> word, Budget& budget);

/// The words that are related to some word of `targets`.
Nfa preimage(const Transducer& relation, const Dfa& targets, Budget& budget);

/// The same pairs of words, the other way round.
Transducer inverse(const Transducer& relation);

/// The words read, or written, along accepting paths.
Nfa domain(const Transducer& relation);
Nfa range(const Transducer& relation);

/// The same relation, as a minimal automaton over pairs of letters. It stays as it is if that would be
/// much larger.
Transducer reduce(Transducer relation, Budget& budget);

}  // namespace haven::automata
