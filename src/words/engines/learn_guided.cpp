// The engine `learn-guided`: the SAT learner, after a few rounds of the attractor.
//
// The SAT learner slows down quickly as the automaton grows. But most states of a winning set's automaton
// only repeat what is safe, and what is lost within a few moves, and the attractor finds that cheaply. What
// it leaves contains the whole winning region. So the learner only has to find an automaton whose
// intersection with that set wins, and this automaton is often tiny.
#include "base/log.hpp"
#include "base/text.hpp"
#include "words/engines/attractor.hpp"
#include "words/engines/engines.hpp"
#include "words/engines/sat_learner.hpp"

namespace haven::words {

Certificate learn_guided(const Game& game, Budget& budget, Statistics& stats) {
  constexpr std::size_t attractor_rounds = 4;
  Attractor attractor(game, game.safe, budget);
  const Attractor::Status status = attractor.advance(attractor_rounds);
  stats.set("rounds", attractor.rounds());
  stats.set("states", attractor.remaining().size());
  log_detail(budget, "after {} of the attractor, what remains has {}", count_of(attractor.rounds(), "round"),
             count_of(attractor.remaining().size(), "state"));
  if (status == Attractor::Status::closed) return WinningSet{attractor.remaining()};
  if (status == Attractor::Status::lost) return refute(game, attractor, budget);

  Certificate certificate = teach(game, &attractor.remaining(), sat_learner(budget, stats), budget, stats);
  if (auto* refutation = std::get_if<Refutation>(&certificate)) {
    refutation->layers = attractor_layers(game, attractor.rounds(), budget);
  }
  return certificate;
}

}  // namespace haven::words
