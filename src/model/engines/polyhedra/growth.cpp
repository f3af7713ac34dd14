#include "model/engines/polyhedra/growth.hpp"

namespace haven::model::polyhedral {
namespace {

/// Seeds the rival's attractor with the states at which he has what he wants.
void add_goals(Attractor& rival, const Attractor& own) {
  ControlGraph& graph = own.graph();
  const auto add_rest_of = [&](LocationId location, const Polyhedron& part) {
    Union rest = complement(graph.space(), own.region(location).polyhedra(), graph[location].bounds & part)
                     .value_or(Union());
    for (Polyhedron& piece : rest) piece.add(part);
    rival.add_won(location, rest);
  };
  std::set<LocationId> exits;
  for (const LocationId location : own.locations()) {
    for (const auto& [level, part] : graph[location].levels) {
      if (level >= own.ceiling() && graph.levels()[level].favoured == rival.player())
        add_rest_of(location, part);
    }
    for (const Edge& edge : graph[location].edges) {
      if (!own.grows_at(edge.target)) exits.insert(edge.target);
    }
  }
  for (const auto& [location, part] : own.confines()) {
    for (const Constraint& constraint : part) add_rest_of(location, {negation(constraint)});
  }
  for (const LocationId location : exits) add_rest_of(location, {});
}

/// Those inequalities of `cube` that it shares with the most similar of `others`.
Polyhedron unchanged_part(const Polyhedron& cube, const Union& others) {
  Polyhedron best;
  for (const Polyhedron& other : others) {
    Polyhedron shared;
    for (const Constraint& constraint : cube) {
      if (const Constraint* same = other.find(constraint.form); same != nullptr && *same == constraint)
        shared.add(constraint);
    }
    if (shared.size() > best.size() && shared.size() < cube.size()) best = std::move(shared);
  }
  return best;
}

/// Where the rival keeps gaining, his polyhedra lose the inequalities that change, and at last all. That only
/// makes the trap smaller.
void close_roughly(Attractor& rival) {
  constexpr std::size_t exact_gains = 2;
  constexpr std::size_t widened_gains = 8;
  std::map<LocationId, std::pair<std::size_t, Union>> histories;
  while (const auto visit = rival.visit_next()) {
    if (!visit->has_grown || !rival.graph()[visit->location].is_loop_head) continue;
    auto& [gains, earlier] = histories[visit->location];
    Union fresh;
    for (const Region::Cube& cube : rival.region(visit->location).cubes()) {
      if (cube.tag >= visit->first_new) fresh.push_back(cube.polyhedron);
    }
    Union wider;
    for (const Polyhedron& cube : ++gains > exact_gains ? fresh : Union()) {
      const Polyhedron kept = gains > widened_gains ? Polyhedron() : unchanged_part(cube, earlier);
      for (const Polyhedron& part : rival.passable(visit->location)) add_part(wider, kept & part);
    }
    rival.add_won(visit->location, wider);
    earlier.insert(earlier.end(), fresh.begin(), fresh.end());
  }
}

}  // namespace

struct Growth::Subgame : Pinned {
  explicit Subgame(const Attractor& own)
      : attractor(Attractor::rival_of(own)), first_fact(attractor.derivation().size()), growth(attractor) {
    add_goals(attractor, own);
  }

  Attractor attractor;
  FactId first_fact;
  Growth growth;
};

Growth::Growth(Attractor& attractor) : attractor_(attractor), accelerator_(attractor) {}

Growth::~Growth() = default;

std::size_t Growth::sweeps() const {
  return earlier_sweeps_ + attractor_.sweeps() + (subgame_ ? subgame_->growth.sweeps() : 0);
}

std::size_t Growth::loops() const {
  return earlier_loops_ + accelerator_.loops() + (subgame_ ? subgame_->growth.loops() : 0);
}

const Attractor* Growth::last_subgame() const { return subgame_ ? &subgame_->attractor : nullptr; }

bool Growth::can_trap() const { return attractor_.ceiling() > 0; }

bool Growth::advance() {
  if (subgame_) {
    const std::size_t before = attractor_.graph().space().work();
    const bool goes_on = subgame_->growth.advance() || close_subgame();
    accelerator_.earn(attractor_.graph().space().work() - before);
    return goes_on;
  }
  if (accelerator_.visit_next()) return true;
  if (!can_trap()) return false;
  if (!accelerator_.accelerate_rounds()) open_subgame();
  return true;
}

bool Growth::add_trap() {
  if (!can_trap()) return false;
  open_subgame();
  if (subgame_->attractor.ceiling() == 0) close_roughly(subgame_->attractor);
  while (subgame_->growth.advance()) {
  }
  return close_subgame();
}

void Growth::open_subgame() { subgame_ = std::make_unique<Subgame>(attractor_); }

// In the trap she stays below the ceiling. If it has several levels, the highest of them is hers, and the
// rival's last subgame has shown how she comes back to it.
bool Growth::close_subgame() {
  ControlGraph& graph = attractor_.graph();
  Fact trap = {Stage::Kind::stay, {}, attractor_.facts(), attractor_.depth()};
  for (const LocationId location : attractor_.locations()) {
    Union decided = attractor_.region(location).polyhedra();
    for (const Region::Cube& cube : subgame_->attractor.region(location).cubes())
      decided.push_back(cube.polyhedron);
    const Union rest = complement(graph.space(), decided, graph[location].bounds).value_or(Union());
    if (!rest.empty())
      trap.states.emplace_back(location, simplified(graph.space(), rest, graph[location].bounds));
  }
  if (trap.states.empty()) return false;
  if (const Subgame* inner = subgame_->growth.subgame_.get()) {
    trap.kind = Stage::Kind::recur;
    trap.level = subgame_->attractor.ceiling();
    trap.first_inner = inner->first_fact;
    std::ranges::copy(inner->attractor.facts(), std::back_inserter(trap.needs));
  }
  earlier_sweeps_ += subgame_->growth.sweeps();
  earlier_loops_ += subgame_->growth.loops();
  subgame_->attractor.derivation().truncate(subgame_->first_fact);
  subgame_.reset();
  attractor_.add_fact(std::move(trap));
  return true;
}

}  // namespace haven::model::polyhedral
