#include "model/engines/polyhedra/approximation.hpp"

#include "base/log.hpp"

namespace haven::model::polyhedral {
namespace {

constexpr std::size_t trials_at_a_time = 2;

Rational slack_at(const polyhedra::Point& point, const Constraint& constraint) {
  return point.value_of(*constraint.form) - constraint.bound;
}

}  // namespace

Approximation::Trial::Trial(ControlGraph& graph, std::size_t rung)
    : level(rung), attractor(graph, derivation, attacker(graph.game())), initial(attractor) {
  for (LocationId location = 0; location < graph.size(); ++location) {
    if (attractor.add_targets(location, graph[location].marked)) initial.update(location);
  }
}

Approximation::Approximation(ControlGraph& graph, Statistics& stats) : graph_(graph), stats_(stats) {}

Polyhedron Approximation::widened(const Polyhedron& cube, const Location& location, std::size_t level) const {
  if (level == 0) {
    const Constraint* best = nullptr;
    for (const Constraint& constraint : cube) {
      if (location.sample.satisfies(constraint)) continue;
      if (best == nullptr || constraint.form->weights.size() > best->form->weights.size()) best = &constraint;
    }
    return best == nullptr ? cube : Polyhedron{*best};
  }
  Polyhedron result;
  for (const Constraint& constraint : cube) {
    Rational slack = slack_at(location.sample, constraint);
    if (slack.sign() <= 0) {
      result.add(constraint);
      continue;
    }
    for (std::size_t i = 0; i < level + 2; ++i) slack = slack / 2;
    Rational grid = 1;
    while (grid > slack) grid = grid / 2;
    while (grid * 2 <= slack) grid = grid * 2;
    result.add(bounded(constraint.form, grid * (constraint.bound / grid).ceiling(), constraint.is_strict));
  }
  return result;
}

std::optional<Term> Approximation::advance() {
  Space& space = graph_.space();
  while (trials_.size() < trials_at_a_time) {
    trials_.emplace_back(graph_, next_level_++);
    stats_.add("approximations");
  }
  const auto trial = std::ranges::min_element(trials_, {}, &Trial::work);
  const std::size_t before = space.work();
  const auto visit = trial->attractor.visit_next();
  if (!visit) {
    log_step(space.budget(), "approximation {} has closed", trial->level);
    return outside(trial->attractor);
  }
  if (visit->has_grown && graph_[visit->location].is_loop_head) {
    Union wider;
    for (const Region::Cube& cube : trial->attractor.region(visit->location).cubes()) {
      if (cube.tag >= visit->first_new)
        wider.push_back(widened(cube.polyhedron, graph_[visit->location], trial->level));
    }
    trial->attractor.add_won(visit->location, wider);
  }
  if (visit->has_grown) trial->initial.update(visit->location);
  trial->work += space.work() - before;
  if (trial->initial.are_won()) {
    log_detail(space.budget(), "approximation {} is too coarse, after {} sweeps", trial->level,
               trial->attractor.sweeps());
    trials_.erase(trial);
  }
  return std::nullopt;
}

}  // namespace haven::model::polyhedral
