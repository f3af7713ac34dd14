// The engine `learn-guided`. Most of a winning set's automaton restates the safe set and the words that
// are lost at once. A few attractor rounds supply those, and the SAT learner looks only for a small
// automaton whose intersection with what remains wins.
#include "words/engines/attractor.hpp"
#include "words/engines/engines.hpp"
#include "words/engines/sat_learner.hpp"

namespace haven::words {

Certificate learn_guided(const Game& game, Budget& budget, Statistics& stats) {
  constexpr std::size_t guiding_rounds = 4;
  Attractor attractor(game, game.safe, budget);
  const Attractor::Status status = attractor.advance(guiding_rounds);
  stats.set("rounds", attractor.rounds());
  stats.set("states", attractor.remaining().size());
  if (status == Attractor::Status::closed) return WinningSet{attractor.remaining()};
  if (status == Attractor::Status::lost) return refute(game, attractor, budget);

  Certificate certificate = teach(game, &attractor.remaining(), sat_learner(budget, stats), budget, stats);
  if (auto* refutation = std::get_if<Refutation>(&certificate)) {
    refutation->layers = attractor_layers(game, attractor.rounds(), budget);
  }
  return certificate;
}

}  // namespace haven::words
