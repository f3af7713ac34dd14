// Neider and Topcu's learning loop. A learner conjectures a set of words. The set wins if it meets four
// conditions, and the teacher answers with a shortest counterexample to the first one that it breaks:
//
//   positive     an initial word that is not in the set
//   negative     an unsafe word in the set
//   existential  a word of player 0 in the set, with no successor in it
//   universal    a word of player 1 in the set, with a successor outside it
//
// The teacher does not know who wins from the last two, so they are implications: if the word is in the set,
// one or all of its successors must be. Every winning set agrees with every counterexample. So the sample
// never rules out a solution, and if no set at all agrees with it, player 1 wins.
#pragma once

#include <functional>

#include "base/statistics.hpp"
#include "words/engines/sample.hpp"

namespace haven::words {

/// Gives a set that is consistent with the sample, or the proof that there is none.
using Learner = std::function<std::variant<Dfa, Refutation>(const Sample&)>;

/// Runs the loop to its end. `upper_bound` may be null. Otherwise it is a safe set that contains player 0's
/// whole winning region, and each conjecture is intersected with it. A refutation then takes for granted that
/// the words outside it are lost, and the caller has to add the proof of that.
Certificate teach(const Game& game, const Dfa* upper_bound, const Learner& learner, Budget& budget,
                  Statistics& stats);

}  // namespace haven::words
