#include "model/engines/polyhedra/fixpoint.hpp"

#include "base/log.hpp"
#include "model/engines/fixpoint.hpp"
#include "polyhedra/projection.hpp"

namespace haven::model::polyhedral {
namespace {

FactIds all_facts(const Attractor& attractor) {
  FactIds facts;
  for (LocationId location = 0; location < attractor.graph().size(); ++location) {
    for (const Region::Cube& cube : attractor.region(location).cubes()) facts.push_back(cube.tag);
  }
  return facts;
}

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
    : graph_(graph), stats_(stats), growing_(graph, grower_of(graph.game())), initial_(growing_.attractor) {
  if (graph.game().goal == Goal::parity) return;
  for (LocationId location = 0; location < graph.size(); ++location) {
    if (growing_.attractor.add_targets(location, graph[location].marked)) initial_.update(location);
  }
}

std::optional<Attractor::Visit> Fixpoint::grow(Growth& growth) {
  const std::size_t sweeps = growth.attractor.sweeps();
  const std::size_t loops = growth.accelerator.loops();
  const auto visit = growth.accelerator.visit_next();
  if (growth.accelerator.loops() > loops) {
    stats_.add("loops", growth.accelerator.loops() - loops);
    for (LocationId location = 0; location < graph_.size(); ++location) initial_.update(location);
  }
  if (growth.attractor.sweeps() > sweeps) {
    const std::size_t cubes = all_facts(growth.attractor).size();
    stats_.add("iterations");
    stats_.set("cubes", cubes);
    log_detail(graph_.space().budget(), "iteration {}: player {}'s attractor has {} cubes", ++sweeps_,
               growth.attractor.player(), cubes);
  }
  return visit;
}

bool Fixpoint::advance() {
  if (!returning_) {
    if (const auto visit = grow(growing_)) {
      if (visit->has_grown) initial_.update(visit->location);
      return true;
    }
    if (graph_.game().goal != Goal::parity) return false;
    start_returning();
  }
  if (returning_ && grow(*returning_)) return true;
  if (!returning_ || !add_trap(returning_->attractor)) return false;
  returning_.reset();
  return true;
}

void Fixpoint::start_returning() {
  Attractor& returning = returning_.emplace(graph_, graph::opponent(grower())).attractor;
  for (LocationId location = 0; location < graph_.size(); ++location) {
    const Union won = growing_.attractor.region(location).polyhedra();
    for (const Polyhedron& marked : graph_[location].marked) {
      Union visits = complement(graph_.space(), won, graph_[location].bounds & marked).value_or(Union());
      for (Polyhedron& part : visits) part.add(marked);
      returning.add_won(location, visits);
    }
  }
}

// Where the opponent cannot force the higher priority, the grower can avoid it for ever, or else gets to a
// state that he wins already.
bool Fixpoint::add_trap(const Attractor& returning) {
  Fact trap = {Stage::Kind::stay, {}, all_facts(growing_.attractor)};
  for (LocationId location = 0; location < graph_.size(); ++location) {
    Union decided = growing_.attractor.region(location).polyhedra();
    for (const Region::Cube& cube : returning.region(location).cubes()) decided.push_back(cube.polyhedron);
    const Union rest = complement(graph_.space(), decided, graph_[location].bounds).value_or(Union());
    if (!rest.empty())
      trap.states.emplace_back(location, simplified(graph_.space(), rest, graph_[location].bounds));
  }
  const FactId fact = growing_.derivation.add(trap);
  bool has_grown = false;
  for (const auto& [location, parts] : trap.states) {
    if (growing_.attractor.add_won(location, parts, {fact})) has_grown = true;
    initial_.update(location);
  }
  return has_grown;
}

Term Fixpoint::region() const {
  Terms parts;
  for (LocationId location = 0; location < graph_.size(); ++location) {
    parts.push_back(
        graph_.term_of(location, graph_.layout().term_of(growing_.attractor.region(location).polyhedra())));
  }
  return any_of(parts);
}

Certificate Fixpoint::certificate(Player player, bool is_whole) const {
  const Terms& control = graph_.layout().control();
  if (player == grower()) {
    return {player,
            growing_.derivation.stages(is_whole ? all_facts(growing_.attractor) : initial_.facts(), graph_),
            control};
  }
  const Term rest = outside(growing_.attractor);
  if (!returning_) return {player, Invariant{rest}, control};
  return {player,
          Stages{{Stage::Kind::recur, rest,
                  returning_->derivation.stages(all_facts(returning_->attractor), graph_),
                  rest & has_highest_priority(graph_.game())}},
          control};
}

}  // namespace haven::model::polyhedral
