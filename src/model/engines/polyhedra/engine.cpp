// The engine `polyhedra`: an exact fixpoint, and beside it coarser ones that can only prove the defender's
// win.
#include "model/engines/engines.hpp"
#include "model/engines/fixpoint.hpp"
#include "model/engines/polyhedra/approximation.hpp"

namespace haven::model {

Certificate solve_with_polyhedra(const Game& game, Budget& budget, Statistics& stats) {
  /// Work that the exact fixpoint does alone, some ten milliseconds. Its answer is the better one.
  constexpr std::size_t head_start = 1'000'000;
  const Player grower = grower_of(game);
  stats.set("iterations", 0);
  const auto graph = polyhedral::ControlGraph::of(game, budget);
  stats.set("locations", graph->size());
  const polyhedra::Space& space = graph->space();
  polyhedral::Fixpoint exact(*graph, stats);
  polyhedral::Approximation approximation(*graph, stats);
  const std::size_t start = space.work();
  std::size_t approximate_work = 0;
  while (!exact.grower_wins()) {
    const std::size_t before = space.work();
    if (game.goal != Goal::parity && before - start > head_start + (2 * approximate_work)) {
      if (const auto invariant = approximation.advance())
        return {graph::opponent(grower), Invariant{*invariant}, graph->layout().control()};
      approximate_work += 1 + space.work() - before;
    } else if (!exact.advance() && !exact.grower_wins()) {
      return exact.certificate(graph::opponent(grower), true);
    }
  }
  return exact.certificate(grower, false);
}

}  // namespace haven::model
