// The engine `automata`: the classical fixpoint, on minimal automata (see attractor.hpp). It ends if player 1
// wins within a bounded number of moves, or if the attractor closes; on an infinite arena neither need
// happen.
#include "base/log.hpp"
#include "base/text.hpp"
#include "words/engines/attractor.hpp"
#include "words/engines/engines.hpp"

namespace haven::words {

Certificate unroll_attractor(const Game& game, Budget& budget, Statistics& stats) {
  Attractor attractor(game, game.safe, budget);
  while (true) {
    const Attractor::Status status = attractor.advance(1);
    stats.set("iterations", attractor.rounds());
    stats.set("states", attractor.remaining().size());
    log_detail(budget, "round {}: what remains of the safe set has {}", attractor.rounds(),
               count_of(attractor.remaining().size(), "state"));
    if (status == Attractor::Status::closed) return WinningSet{attractor.remaining()};
    if (status == Attractor::Status::lost) return refute(game, attractor, budget);
  }
}

}  // namespace haven::words
