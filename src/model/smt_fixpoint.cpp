// The engine `smt-fixpoint`: the attractor as a union of cubes. When it closes, its complement is the
// defender's whole winning region.
#include "model/attractor.hpp"
#include "model/engines.hpp"

namespace haven::model {

Certificate smt_fixpoint(const Game& game, Budget& budget, Statistics& stats) {
  require_targets(game);
  stats.set("iterations", 0);
  Steps steps(game, budget);
  Attractor attractor(game, steps, budget);
  while (true) {
    auto certificate = attractor.advance();
    stats.add("iterations");
    stats.set("cubes", attractor.cubes());
    if (certificate) return std::move(*certificate);
  }
}

}  // namespace haven::model
