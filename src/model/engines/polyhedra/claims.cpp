#include "model/engines/polyhedra/claims.hpp"

namespace haven::model::polyhedral {
namespace {

/// The locations that a few moves lead to, or from.
std::set<LocationId> near(ControlGraph& graph, LocationId start, bool is_forward) {
  constexpr std::size_t moves = 4;
  std::set<LocationId> found = {start};
  std::vector<LocationId> latest = {start};
  for (std::size_t move = 0; move < moves; ++move) {
    for (const LocationId location : std::exchange(latest, {})) {
      std::vector<LocationId> neighbours =
          is_forward ? std::vector<LocationId>() : graph[location].predecessors;
      if (is_forward)
        std::ranges::transform(graph[location].edges, std::back_inserter(neighbours), &Edge::target);
      graph.space().spend(8 * neighbours.size());
      std::ranges::copy_if(neighbours, std::back_inserter(latest),
                           [&](LocationId one) { return found.insert(one).second; });
    }
  }
  return found;
}

}  // namespace

// What the opponent chose last is often part of the location, so the play need not come back to the same one.
Claim with_peers(const Attractor& attractor, LocationId head, const Guess& guess) {
  constexpr std::size_t max_heads = 64;
  ControlGraph& graph = attractor.graph();
  Claim claim = {guess, {{head, {guess.set}}}};
  if (guess.kind <= Guess::Kind::stable) return claim;
  Union bases;
  for (const FactId base : guess.bases)
    bases.push_back(attractor.derivation()[base].states.front().second.front());
  const std::set<LocationId> before = near(graph, head, false);
  for (const LocationId peer : near(graph, head, true)) {
    if (peer == head || !graph[peer].is_loop_head || !before.contains(peer)) continue;
    if (const auto facts = attractor.cover(peer, bases);
        facts && !facts->empty() && !attractor.cover(peer, {guess.set})) {
      claim.states.emplace_back(peer, Union{guess.set});
      claim.guess.bases.insert(claim.guess.bases.end(), facts->begin(), facts->end());
    }
    if (claim.states.size() == max_heads) break;
  }
  return claim;
}

// The defender may choose among several loops, so that the play need not come back to any one head.
Claim joint_claim(const Attractor& attractor, const std::vector<LocationId>& heads, LocationId head,
                  const Guess& guess) {
  constexpr std::size_t further_sweeps = 2;
  ControlGraph& graph = attractor.graph();
  const auto [direction, scale] = graph.space().form_of(guess.ranks.front().weights);
  Claim claim = {guess, {}};
  claim.guess.bases.clear();
  std::optional<Rational> least;
  for (const LocationId location : heads) {
    if (graph[location].component != graph[head].component) continue;
    Union set;
    for (const Region::Cube& cube : attractor.region(location).cubes()) {
      graph.space().spend(8);
      const Constraint* bound = cube.polyhedron.find(direction);
      if (bound == nullptr) continue;
      least = std::min(bound->bound, least.value_or(bound->bound));
      set.emplace_back(cube.polyhedron).remove(direction);
      claim.guess.bases.push_back(cube.tag);
    }
    if (!set.empty()) claim.states.emplace_back(location, std::move(set));
  }
  claim.guess.ranks = {Affine::of(*direction).add({{}, least.value_or(0)}, -1)};
  claim.guess.step = {{}, direction->is_integral ? 1 : guess.step.constant / scale};
  claim.guess.period += further_sweeps;
  return claim;
}

// With several assumptions, the opponent meets one after the other, and the play passes many heads and traps
// before the rank has to fall.
Claim broad_claim(const Attractor& attractor, std::uint32_t component, const Affine& rank,
                  const Affine& step) {
  constexpr std::size_t traps = 5;
  ControlGraph& graph = attractor.graph();
  const Polyhedron set = {graph.space().at_most_zero(Affine().add(rank, -1))};
  const Guess guess = {.kind = Guess::Kind::inequality,
                       .set = set,
                       .ranks = {rank},
                       .step = step,
                       .period = traps,
                       .needs_traps = true};
  Claim claim = {.guess = guess, .states = {}, .is_tight = true, .is_broad = true};
  for (const LocationId head : graph.locations_in(component)) {
    if (graph[head].is_loop_head && !attractor.region(head).cubes().empty() && !attractor.cover(head, {set}))
      claim.states.emplace_back(head, Union{set});
  }
  return claim;
}

}  // namespace haven::model::polyhedral
