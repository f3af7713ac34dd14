#include "model/engines/polyhedra/fixpoint.hpp"

#include "base/log.hpp"
#include "polyhedra/projection.hpp"

namespace haven::model::polyhedral {
namespace {

/// Z3 is quicker on a set that is stated as polyhedra than on a complement, if those are not many more. They
/// also read better.
Term outside_at(const Attractor& attractor, LocationId location) {
  constexpr std::size_t spare_parts = 4;
  ControlGraph& graph = attractor.graph();
  const Layout& layout = graph.layout();
  const Polyhedron& bounds = graph[location].bounds;
  const Union inside = attractor.region(location).polyhedra();
  auto rest = complement(graph.space(), inside, bounds, inside.size() + spare_parts);
  if (!rest) return graph.term_of(location, !layout.term_of(inside));
  *rest = simplified(graph.space(), *rest, bounds);
  if (rest->size() != 1) return graph.term_of(location, layout.term_of(*rest));
  return layout.term_of(graph[location].values,
                        layout.term_of(without_redundancy(graph.space(), rest->front() & bounds)));
}

}  // namespace

InitialStates::InitialStates(const Attractor& attractor) : attractor_(attractor) {
  for (LocationId location = 0; location < attractor.graph().size(); ++location) {
    if (!attractor.graph()[location].initial.empty()) open_.insert(location);
  }
}

void InitialStates::update(LocationId location) {
  if (are_won() || !open_.contains(location)) return;
  const Location& here = attractor_.graph()[location];
  if (attractor_.player() == 0) {
    if (const auto facts = attractor_.cover(location, here.initial)) {
      facts_.insert(facts_.end(), facts->begin(), facts->end());
      open_.erase(location);
    }
    return;
  }
  polyhedra::Search search(attractor_.graph().space(), here.bounds);
  search.require(here.initial);
  for (const Region::Cube& cube : attractor_.region(location).cubes()) {
    if (facts_.empty() && search.find(cube.polyhedron)) facts_.push_back(cube.tag);
  }
}

Term outside(const Attractor& attractor) {
  Terms parts;
  for (LocationId location = attractor.graph().size(); location-- > 0;)
    parts.push_back(outside_at(attractor, location));
  return any_of(parts);
}

Fixpoint::Fixpoint(ControlGraph& graph, Statistics& stats)
    : graph_(graph),
      stats_(stats),
      rival_(graph, rival_derivation_, graph::opponent(graph.grower())),
      attractor_(graph, derivation_, graph.grower(), graph.levels().empty() ? nullptr : &rival_),
      growth_(attractor_),
      initial_(attractor_) {
  if (graph.game().goal == Goal::parity) return;
  for (LocationId location = 0; location < graph.size(); ++location) {
    if (attractor_.add_targets(location, graph[location].marked)) initial_.update(location);
  }
}

bool Fixpoint::advance() {
  const bool goes_on = growth_.advance();
  for (seen_ = std::min(seen_, derivation_.size()); seen_ < derivation_.size(); ++seen_) {
    const Fact& fact = derivation_[seen_];
    const bool is_last_of_batch =
        seen_ + 1 == derivation_.size() || derivation_[seen_ + 1].batch != fact.batch;
    if (fact.depth == 0 && is_last_of_batch) initial_.update(fact.states.front().first);
  }
  if (const std::size_t loops = growth_.loops(); loops > loops_)
    stats_.add("loops", loops - std::exchange(loops_, loops));
  if (const std::size_t sweeps = growth_.sweeps(); sweeps > sweeps_) {
    const std::size_t cubes = attractor_.facts().size();
    stats_.add("iterations", sweeps - std::exchange(sweeps_, sweeps));
    stats_.set("cubes", cubes);
    log_detail(graph_.space().budget(), "iteration {}: player {}'s attractor has {} cubes", sweeps_, grower(),
               cubes);
  }
  return goes_on;
}

Term Fixpoint::region() const {
  Terms parts;
  for (LocationId location = 0; location < graph_.size(); ++location) {
    parts.push_back(
        graph_.term_of(location, graph_.layout().term_of(attractor_.region(location).polyhedra())));
  }
  return any_of(parts);
}

Certificate Fixpoint::certificate(Player player, bool is_whole) const {
  const Terms& control = graph_.layout().control();
  if (player == grower())
    return {player, derivation_.stages(is_whole ? attractor_.facts() : initial_.facts(), graph_), control};
  const Term rest = outside(attractor_);
  if (graph_.levels().empty()) return {player, Invariant{rest}, control};
  const Attractor* returning = growth_.last_subgame();
  Stages inner = returning != nullptr ? rival_derivation_.stages(returning->facts(), graph_, 1) : Stages();
  return {player, Stages{recurrence(rest, graph_.levels().back(), std::move(inner), graph_.game())}, control};
}

}  // namespace haven::model::polyhedral
