// The engine `smt-fixpoint`: winning regions as unions of cubes.
#include "model/engines/engines.hpp"
#include "model/engines/fixpoint.hpp"

namespace haven::model {

Certificate smt_fixpoint(const Game& game, Budget& budget, Statistics& stats) {
  stats.set("iterations", 0);
  Fixpoint fixpoint(game, false, budget, stats);
  while (true) {
    const bool is_complete = !fixpoint.advance();
    if (fixpoint.grower_wins()) return fixpoint.certificate(fixpoint.grower());
    if (is_complete) return fixpoint.certificate(graph::opponent(fixpoint.grower()));
  }
}

}  // namespace haven::model
