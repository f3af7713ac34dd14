// Neider and Topcu's learning loop. A learner conjectures a winning set, and the teacher answers with a
// shortest counterexample to the first condition that it breaks: an initial word that it lacks (positive),
// an unsafe word in it (negative), a word where player 0 is stuck (existential), or one from which player 1
// leaves it (universal).
#pragma once

#include <functional>

#include "base/statistics.hpp"
#include "words/engines/sample.hpp"

namespace haven::words {

/// Gives a set that is consistent with the sample, or the proof that there is none.
using Learner = std::function<std::variant<Dfa, Refutation>(const Sample&)>;

/// Runs the loop to its end. With a `guide`, a safe set outside of which all words are known to be lost,
/// a conjecture stands for its intersection with the guide, and a refutation relies on that knowledge.
Certificate teach(const Game& game, const Dfa* guide, const Learner& learner, Budget& budget,
                  Statistics& stats);

}  // namespace haven::words
