// An exact fixpoint, and beside it coarser ones that can only prove the defender's win. They take turns by
// the work that they have done, so a run is repeatable.
#include "model/engines/polyhedra/engine.hpp"

#include "base/log.hpp"
#include "model/engines/polyhedra/approximation.hpp"
#include "model/notation.hpp"
#include "model/priorities.hpp"

namespace haven::model {
namespace {

using polyhedral::Approximation;
using polyhedral::ControlGraph;
using Widening = Approximation::Widening;

/// A few milliseconds. The exact fixpoint does so much alone, as its answer is the better one.
constexpr std::size_t head_start = 500'000;
/// The exact fixpoint then does this many times as much as each approximation.
constexpr std::size_t exact_share = 2;
/// Rounding only helps against an attractor that creeps, so it waits for this many sweeps.
constexpr std::size_t creeping_sweeps = 6;
constexpr std::size_t max_periods = 2;

struct Coarse {
  Approximation approximation;
  /// Of the exact fixpoint.
  std::size_t first_sweep;
  std::size_t work = 0;
};

/// Forward bounds make an answer smaller than the truth. For a small game that was easy, a second fixpoint
/// from all states may give the defender's whole region at little cost.
std::optional<Certificate> whole_region(const ControlGraph& solved, Budget& budget) {
  constexpr std::size_t max_locations = 32;
  Game everywhere = solved.game();
  everywhere.initial = everywhere.domain;
  terms::Bounds domain(everywhere.domain);
  Terms control = solved.layout().control();
  std::erase_if(control, [&](const Term& variable) { return !domain.of(variable).count(); });
  Number locations = 1;
  for (const Term& variable : control) locations *= domain.of(variable).count().value_or(1);
  if (locations > max_locations) return std::nullopt;
  try {
    ControlGraph graph(everywhere, control, budget);
    const polyhedra::WorkLimit limit(graph.space(), head_start);
    if (!graph.explore()) return std::nullopt;
    Statistics unused;
    polyhedral::Fixpoint fixpoint(graph, unused);
    while (fixpoint.advance()) {
    }
    return fixpoint.certificate(graph::opponent(solved.grower()), true);
  } catch (const polyhedra::OutOfWork&) {
    return std::nullopt;
  } catch (const GaveUp&) {
    return std::nullopt;
  }
}

/// Nothing if it has found a further period, with which it should start again.
std::optional<PolyhedralAnswer> solve_with_periods(const Game& game, Terms& periods, Budget& budget,
                                                   Statistics& stats) {
  const auto graph = ControlGraph::of(game, periods, budget);
  const Player grower = graph->grower();
  stats.set("locations", graph->size());
  const polyhedra::Space& space = graph->space();
  polyhedral::Fixpoint exact(*graph, stats);
  std::size_t exact_work = 0;
  std::array coarse = {Coarse{{*graph, Widening::drop_inequalities, stats}, 0},
                       Coarse{{*graph, Widening::round_bounds, stats}, creeping_sweeps},
                       Coarse{{*graph, Widening::round_and_confine, stats}, 2 * creeping_sweeps}};
  const auto is_due = [&](const Coarse& one) {
    return game.goal != Goal::parity && !one.approximation.has_given_up() &&
           exact.sweeps() >= one.first_sweep && exact_work > head_start + (exact_share * one.work);
  };
  for (bool is_closed = false; !exact.grower_wins();) {
    const std::size_t before = space.work();
    if (is_closed) {
      if (auto whole = before < head_start ? whole_region(*graph, budget) : std::nullopt)
        return {{std::move(*whole), true}};
      return {{exact.certificate(graph::opponent(grower), true)}};
    }
    if (const auto& period = exact.period(); period && periods.size() < max_periods) {
      log_step(budget, "the attractor repeats, so {} becomes a control variable",
               formula_text(game, *period));
      periods.push_back(*period);
      return std::nullopt;
    }
    if (auto* const due = std::ranges::find_if(coarse, is_due); due != coarse.end()) {
      if (const auto invariant = due->approximation.advance(exact_work))
        return {{{graph::opponent(grower), Invariant{*invariant}, graph->layout().control()}}};
      due->work += 1 + space.work() - before;
    } else {
      is_closed = !exact.advance();
      exact_work += space.work() - before;
    }
  }
  return {{exact.certificate(grower, false)}};
}

}  // namespace

PolyhedralAnswer solve_with_polyhedra(const Game& game, Budget& budget, Statistics& stats) {
  require_bounded_priorities(game);
  stats.set("iterations", 0);
  for (Terms periods;;) {
    if (auto answer = solve_with_periods(game, periods, budget, stats)) return std::move(*answer);
  }
}

std::optional<ClosedFixpoint> close_with_polyhedra(const Game& game, std::size_t max_sweeps, Budget& budget,
                                                   Statistics& stats) {
  require_bounded_priorities(game);
  const auto graph = ControlGraph::of(game, {}, budget);
  polyhedral::Fixpoint fixpoint(*graph, stats);
  while (fixpoint.advance()) {
    if (fixpoint.sweeps() > max_sweeps) return std::nullopt;
  }
  return ClosedFixpoint{
      fixpoint.grower(), fixpoint.region(), {fixpoint.certificate(0, true), fixpoint.certificate(1, true)}};
}

}  // namespace haven::model
