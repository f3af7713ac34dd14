// If the widened attractor swallows an initial state, it starts again more finely. Rounding halves its step,
// and a box grows. Dropping follows the supposed win of the attacker from that state, up to the first state
// that only a widening gave him, and keeps that one out from then on.
#include "model/engines/polyhedra/approximation.hpp"

#include "base/log.hpp"

namespace haven::model::polyhedral {
namespace {

using polyhedra::Point;

/// The first rounding moves a bound by at most an eighth of its distance from a safe state.
constexpr std::size_t first_halvings = 3;
constexpr std::size_t max_halvings = 40;
/// A trial that takes more sweeps than this, for each refinement so far, creeps like the exact attractor.
constexpr std::size_t sweeps_per_refinement = 64;

/// The earliest fact that has the state.
std::optional<FactId> first_fact_with(const Derivation& derivation, LocationId location, const Point& data) {
  for (FactId fact = 0; fact < derivation.size(); ++fact) {
    const auto& [where, parts] = derivation[fact].states.front();
    if (where == location && data.is_in(parts.front())) return fact;
  }
  return std::nullopt;
}

/// How far the initial states reach in a direction, if not for ever.
std::optional<Rational> initial_extent(ControlGraph& graph, const Form& direction) {
  std::optional<Rational> furthest;
  for (LocationId location = 0; location < graph.size(); ++location) {
    for (const Polyhedron& part : graph[location].initial) {
      polyhedra::Simplex simplex(graph.space());
      simplex.push(part & graph[location].bounds);
      if (!simplex.check()) continue;
      const std::optional<Rational> extent = simplex.supremum(direction);
      if (!extent) return std::nullopt;
      furthest = std::max(*extent, furthest.value_or(*extent));
    }
  }
  return furthest;
}

}  // namespace

Approximation::Trial::Trial(ControlGraph& graph)
    : attractor(graph, derivation, attacker(graph.game())), initial(attractor) {
  for (LocationId location = 0; location < graph.size(); ++location) {
    if (attractor.add_targets(location, graph[location].marked)) initial.update(location);
  }
}

bool Approximation::visit_and_widen(Trial& trial) {
  const auto visit = trial.attractor.visit_next();
  if (!visit || !visit->has_grown) return visit.has_value();
  const LocationId location = visit->location;
  Union wider;
  for (const Region::Cube& cube : trial.attractor.region(location).cubes()) {
    if (cube.tag < visit->first_new || !graph_[location].is_loop_head) continue;
    wider.push_back(widening_ == Widening::drop_inequalities
                        ? with_inequalities_dropped(cube.polyhedron, location)
                        : with_bounds_rounded(cube.polyhedron, location));
  }
  trial.attractor.add_won(location, wider);
  trial.initial.update(location);
  return true;
}

std::optional<Term> Approximation::advance(std::size_t most_work) {
  constexpr std::array methods = {"dropping inequalities", "rounding bounds", "rounding bounds in a box"};
  const char* method = methods.at(static_cast<std::size_t>(widening_));
  const bool is_new = !trial_;
  Trial& trial = trial_ ? *trial_ : trial_.emplace(graph_);
  if (is_new) stats_.add("approximations");
  if (is_new && widening_ == Widening::round_and_confine) confine(trial);
  bool is_closed = false;
  try {
    const polyhedra::WorkLimit limit(graph_.space(), most_work);
    is_closed = !visit_and_widen(trial);
  } catch (const polyhedra::OutOfWork&) {
    trial_.reset();
    return std::nullopt;
  }
  if (is_closed && !trial.initial.are_won()) {
    log_step(graph_.space().budget(), "the attractor has closed by {}, after {} refinements", method,
             refinements_);
    return outside(trial.attractor);
  }
  if (trial.initial.are_won() || trial.attractor.sweeps() > sweeps_per_refinement * (1 + refinements_)) {
    log_detail(graph_.space().budget(),
               "{} has not closed the attractor short of the initial states, after {} sweeps", method,
               trial.attractor.sweeps());
    refine(trial);
    trial_.reset();
  }
  return std::nullopt;
}

void Approximation::confine(Trial& trial) const {
  Space& space = graph_.space();
  const Rational radius(std::int64_t{1} << refinements_);
  Union outside_box;
  for (Dimension dimension = 0; dimension < graph_.layout().data().size(); ++dimension) {
    for (const Form* side : {space.axis(dimension), space.axis(dimension)->opposite}) {
      if (const auto extent = initial_extent(graph_, *side))
        outside_box.push_back({negation(bounded(side, *extent + radius))});
    }
  }
  for (LocationId location = 0; location < graph_.size(); ++location) {
    if (graph_[location].is_loop_head && trial.attractor.add_won(location, outside_box))
      trial.initial.update(location);
  }
}

std::vector<Point>& Approximation::safe_points(LocationId location) {
  return safe_points_.try_emplace(location, 1, graph_[location].sample).first->second;
}

// Greedily, the inequality that leaves out the most points; of those, the one that relates the most
// variables.
Polyhedron Approximation::with_inequalities_dropped(const Polyhedron& cube, LocationId location) {
  std::vector<const Point*> points;
  for (const Point& point : safe_points(location)) {
    if (!point.is_in(cube)) points.push_back(&point);
  }
  if (points.empty()) return cube;
  Polyhedron result;
  while (!points.empty()) {
    graph_.space().spend(4 * cube.size() * points.size());
    const Constraint& best = *std::ranges::max_element(cube, {}, [&](const Constraint& constraint) {
      return std::pair(
          std::ranges::count_if(points, [&](const Point* point) { return !point->satisfies(constraint); }),
          constraint.form->weights.size());
    });
    result.add(best);
    std::erase_if(points, [&](const Point* point) { return !point->satisfies(best); });
  }
  return result;
}

Polyhedron Approximation::with_bounds_rounded(const Polyhedron& cube, LocationId location) const {
  const Rational share(1, std::int64_t{1} << (first_halvings + refinements_));
  Polyhedron result;
  for (const Constraint& constraint : cube) {
    const Rational most = share * (graph_[location].sample.value_of(*constraint.form) - constraint.bound);
    if (most.sign() <= 0) {
      result.add(constraint);
      continue;
    }
    Rational grid = 1;
    while (grid * 2 <= most) grid = grid * 2;
    for (; grid > most; grid = grid / 2) graph_.space().spend(4 * grid.denominator().cost());
    result.add(bounded(constraint.form, grid * (constraint.bound / grid).ceiling(), constraint.is_strict));
  }
  return result;
}

void Approximation::refine(const Trial& trial) {
  ++refinements_;
  if (widening_ != Widening::drop_inequalities) {
    has_given_up_ = first_halvings + refinements_ > max_halvings;
    return;
  }
  for (auto state = lost_start(trial); state;) {
    graph_.space().spend(trial.derivation.size());
    const auto fact = first_fact_with(trial.derivation, state->location, state->data);
    if (!fact) break;
    if (!trial.derivation[*fact].kind) return safe_points(state->location).push_back(state->data);
    state = next_in_play(trial, *state, *fact);
  }
  has_given_up_ = true;
}

auto Approximation::lost_start(const Trial& trial) const -> std::optional<State> {
  Space& space = graph_.space();
  for (const FactId fact : trial.initial.facts()) {
    const auto& [location, parts] = trial.derivation[fact].states.front();
    polyhedra::Search search(space, graph_[location].bounds);
    search.require(graph_[location].initial);
    if (search.find(parts.front())) {
      return State{location,
                   image_of(space, search.point(), AffineMap(space, {}), graph_.layout().data().size())};
    }
  }
  return std::nullopt;
}

// The attacker moves to the earliest fact that he can, and the defender to the latest that she must.
auto Approximation::next_in_play(const Trial& trial, const State& state, FactId fact) const
    -> std::optional<State> {
  Space& space = graph_.space();
  std::optional<State> best;
  FactId best_fact = 0;
  for (const Edge& edge : graph_[state.location].edges) {
    polyhedra::Search search(space, only(space, state.data));
    search.require(edge.guard);
    std::deque<Polyhedron> earlier;
    for (FactId other = 0; other < fact; ++other) {
      const auto& [location, parts] = trial.derivation[other].states.front();
      if (location != edge.target) continue;
      const Polyhedron& before = earlier.emplace_back(edge.update->preimage(parts.front()));
      if (!search.find(before)) continue;
      if (!best || (edge.player == trial.attractor.player() ? other < best_fact : other > best_fact)) {
        best = {location, image_of(space, search.point(), *edge.update, graph_.layout().data().size())};
        best_fact = other;
      }
      search.avoid(before);
    }
  }
  return best && first_fact_with(trial.derivation, best->location, best->data).value_or(fact) < fact
             ? best
             : std::nullopt;
}

}  // namespace haven::model::polyhedral
