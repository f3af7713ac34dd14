#include "model/engines/polyhedra/attractor.hpp"

#include "polyhedra/projection.hpp"

namespace haven::model::polyhedral {

Attractor::Attractor(ControlGraph& graph, Derivation& derivation, Player player, const Attractor* rival)
    : graph_(graph),
      space_(graph.space()),
      derivation_(derivation),
      player_(player),
      rival_(rival),
      ceiling_(rival != nullptr ? graph.levels().size() - 1 : 0),
      pending_(locations().begin(), locations().end()) {}

Attractor::Attractor(const Attractor& outer, LocationId head)
    : graph_(outer.graph_),
      space_(outer.space_),
      derivation_(outer.derivation_),
      player_(outer.player_),
      outer_(&outer),
      rival_(outer.rival_),
      depth_(outer.depth_ + 1),
      loop_depth_(outer.loop_depth_ + 1),
      ceiling_(outer.ceiling_),
      goals_(outer.goals_),
      confines_(outer.confines_),
      component_(graph_[head].component),
      cursor_(head + 1) {}

Attractor Attractor::rival_of(const Attractor& own) {
  const Attractor& outer = *own.rival_;
  Attractor rival(outer, 0);
  rival.rival_ = &own;
  rival.loop_depth_ = own.loop_depth_;
  rival.ceiling_ = own.ceiling_ - 1;
  rival.component_ = own.component_;
  rival.cursor_ = 0;
  rival.pending_.insert(own.locations().begin(), own.locations().end());
  return rival;
}

FactIds Attractor::facts() const {
  FactIds facts;
  space_.spend(graph_.size());
  for (LocationId location = 0; location < graph_.size(); ++location) {
    for (const Region::Cube& cube : region(location).cubes()) facts.push_back(cube.tag);
  }
  return facts;
}

void Attractor::add_goal(LocationId location, const Union& parts) {
  std::ranges::copy(parts, std::back_inserter(goals_[location]));
  add_won(location, parts);
}

FactId Attractor::add_fact(Fact fact) {
  const FactId id = derivation_.add(std::move(fact));
  add_states_of(id);
  return id;
}

void Attractor::add_states_of(FactId fact) {
  for (const auto& [location, parts] : derivation_[fact].states) add_won(location, parts, {fact});
}

const Union& Attractor::passable(LocationId location) {
  static const Union everything(1);
  if (rival_ == nullptr && confines_.empty()) return everything;
  if (const auto known = passable_.find(location); known != passable_.end()) return known->second;
  Union barred;
  if (rival_ != nullptr && rival_->goals_.contains(location)) barred = rival_->goals_.at(location);
  for (const auto& [level, part] : graph_[location].levels) {
    if (level > ceiling_ && graph_.levels()[level].favoured != player_) barred.push_back(part);
  }
  Union rest =
      barred.empty() ? Union(1) : complement(space_, barred, graph_[location].bounds).value_or(Union());
  if (const auto confine = confines_.find(location); confine != confines_.end()) {
    for (Polyhedron& part : rest) part.add(confine->second);
  }
  return passable_.emplace(location, std::move(rest)).first->second;
}

bool Attractor::add_passable(LocationId location, const Gains& gains) {
  if (passable(location) == Union(1)) return add(location, gains, Stage::Kind::extend);
  Gains within;
  for (std::size_t index = 0; index < gains.parts.size(); ++index) {
    for (const Polyhedron& part : passable(location)) {
      within.parts.push_back(gains.parts[index] & part);
      within.needs.push_back(gains.needs[index]);
    }
  }
  return add(location, within, Stage::Kind::extend);
}

const Attractor::State& Attractor::state_of(LocationId location) const {
  static const State empty;
  if (const auto found = states_.find(location); found != states_.end()) return found->second;
  return outer_ != nullptr ? outer_->state_of(location) : empty;
}

Attractor::State& Attractor::own_state(LocationId location) {
  if (const auto found = states_.find(location); found != states_.end()) return found->second;
  space_.spend(16 * (1 + region(location).cubes().size()));
  return states_.emplace(location, state_of(location)).first->second;
}

bool Attractor::add_won(LocationId location, const Union& parts, const FactIds& needs) {
  return add(location, {parts, {parts.size(), needs}}, std::nullopt);
}

bool Attractor::add_targets(LocationId location, const Union& parts) {
  return add(location, {parts, std::vector<FactIds>(parts.size())}, Stage::Kind::extend);
}

bool Attractor::add(LocationId location, const Gains& gains, std::optional<Stage::Kind> kind) {
  if (gains.parts.empty()) return false;
  const std::size_t batch = derivation_.size();
  const auto record = [&](const Polyhedron& cube, const Region::Sources& sources) {
    Fact fact = {kind, {{location, {cube}}}, sources.cubes, depth_, batch};
    for (const std::size_t part : sources.parts)
      fact.needs.insert(fact.needs.end(), gains.needs[part].begin(), gains.needs[part].end());
    return derivation_.add(std::move(fact));
  };
  if (!own_state(location).region.add(space_, graph_[location].bounds, gains.parts, record)) return false;
  for (const LocationId source : graph_[location].predecessors) {
    if (grows_at(source)) pending_.insert(source);
  }
  return true;
}

std::optional<Attractor::Visit> Attractor::visit_next() {
  if (pending_.empty()) return std::nullopt;
  auto next = pending_.lower_bound(cursor_);
  if (next == pending_.end()) {
    next = pending_.begin();
    ++sweeps_;
  }
  const LocationId location = pending_.extract(next).value();
  cursor_ = location + 1;
  Visit visit = {location, derivation_.size(), false};
  const auto& cubes = region(location).cubes();
  if (!cubes.empty() && cubes.back().polyhedron.size() == 0) return visit;
  if (passable(location).empty()) return visit;

  State& state = own_state(location);
  const FactId frontier = std::exchange(state.frontier, visit.first_new);
  const Player defender = graph::opponent(player_);
  const Union& defended = graph_[location].owned.at(static_cast<std::size_t>(defender));
  visit.has_grown = add_passable(location, predecessors(location, player_, frontier));
  if (defended.empty()) return visit;
  // Of the defender's states, only those with a move into a new cube can be new, and those that were
  // suspects.
  Union candidates = std::exchange(state.suspects, {});
  if (candidates != Union(1))
    std::ranges::move(predecessors(location, defender, frontier).parts, std::back_inserter(candidates));
  if (candidates.empty()) return visit;
  Gains gains = trapped(location, candidates);
  if (!gains.parts.empty()) gains = without_escapes(location, std::move(gains), state.suspects);
  if (add_passable(location, gains)) visit.has_grown = true;
  return visit;
}

Union Attractor::shadow(LocationId location, const Polyhedron& polyhedron, const Edge& edge) const {
  auto result = project(space_, polyhedron, edge.arguments, graph_[location].bounds);
  if (!result)
    throw GaveUp("polyhedra cannot say where an integer argument exists, as that takes a remainder");
  return std::move(*result);
}

Attractor::Gains Attractor::predecessors(LocationId location, Player player, FactId frontier) const {
  Gains gains;
  for (const Edge& edge : graph_[location].edges) {
    if (edge.player != player || (player == player_ ? edge.is_corner : !edge.arguments.empty())) continue;
    for (const Region::Cube& cube : region(edge.target).cubes()) {
      if (cube.tag < frontier) continue;
      const Polyhedron before = edge.update->preimage(cube.polyhedron);
      for (const Polyhedron& guard : edge.guard) {
        Polyhedron part = before & guard;
        if (part.is_plainly_empty()) continue;
        if (edge.arguments.empty()) {
          gains.parts.push_back(std::move(part));
        } else {
          for (Polyhedron& piece : shadow(location, part, edge)) gains.parts.push_back(std::move(piece));
        }
      }
      gains.needs.resize(gains.parts.size(), {cube.tag});
    }
  }
  return gains;
}

// Each point of the joint space of states and arguments that escapes lies in a polyhedron of such points,
// made of the guard and of one violated constraint for each cube. Its shadow is excluded, and the search goes
// on.
void Attractor::add_escapes(LocationId location, const Edge& edge, const Union& suspects,
                            std::deque<Polyhedron>& escapes) const {
  const Polyhedron& bounds = graph_[location].bounds;
  Union lost;
  for (const Region::Cube& cube : region(edge.target).cubes())
    add_part(lost, edge.update->preimage(cube.polyhedron));
  polyhedra::Search search = region(location).outside(space_, bounds);
  for (const Polyhedron& part : lost) search.avoid(part);
  for (const Polyhedron& part : escapes) search.avoid(part);
  for (const Polyhedron& guard : edge.guard) {
    for (const Polyhedron& suspect : suspects) {
      search.enumerate(guard & suspect, [&] {
        Polyhedron cube = guard;
        for (const Polyhedron& part : lost) separate(cube, part, search.point());
        for (const Polyhedron& piece : shadow(location, without_redundancy(space_, cube, bounds), edge))
          search.avoid(escapes.emplace_back(piece));
      });
    }
  }
}

bool Attractor::add_ways(const Edge& edge, std::deque<Ways>& clauses) const {
  Ways leading_in;
  for (const Region::Cube& cube : region(edge.target).cubes()) {
    Polyhedron before = edge.update->preimage(cube.polyhedron);
    if (before.is_plainly_empty()) continue;
    leading_in.parts.push_back(std::move(before));
    leading_in.tags.push_back(cube.tag);
  }
  for (const Polyhedron& guard : edge.guard) {
    Ways& ways = clauses.emplace_back(leading_in);
    for (const Constraint& constraint : guard) ways.parts.push_back({negation(constraint)});
    if (ways.parts.empty()) return false;
  }
  return true;
}

// A state is trapped if each edge without arguments is disabled or leads into a cube. Around each such point,
// the reasons that hold there make a polyhedron of trapped states.
Attractor::Gains Attractor::trapped(LocationId location, const Union& candidates) const {
  const Location& here = graph_[location];
  const Player defender = graph::opponent(player_);
  std::deque<Ways> clauses = {{here.owned.at(static_cast<std::size_t>(defender)), {}}};
  for (const Edge& edge : here.edges) {
    if (edge.player == defender && edge.arguments.empty() && !add_ways(edge, clauses)) return {};
  }
  polyhedra::Search search = region(location).outside(space_, here.bounds);
  search.require(candidates);
  for (const Ways& ways : clauses) search.require(ways.parts);
  std::deque<Polyhedron> found;
  Gains gains;
  search.enumerate({}, [&] {
    Polyhedron cube;
    FactIds& needs = gains.needs.emplace_back();
    for (const Ways& ways : clauses) {
      const std::size_t way = cheapest_part(ways.parts, cube, search.point());
      cube.add(ways.parts[way]);
      if (way < ways.tags.size()) needs.push_back(ways.tags[way]);
    }
    search.avoid(found.emplace_back(without_redundancy(space_, cube, here.bounds)));
  });
  gains.parts.assign(found.begin(), found.end());
  return gains;
}

// The edges with arguments come second, and for one suspect at a time, as those searches have more
// dimensions.
Attractor::Gains Attractor::without_escapes(LocationId location, Gains suspects, Union& left) const {
  const Location& here = graph_[location];
  std::deque<Polyhedron> escapes;
  FactIds always_needed;
  for (const Edge& edge : here.edges) {
    if (edge.player == player_ || edge.arguments.empty()) continue;
    add_escapes(location, edge, suspects.parts, escapes);
    for (const LocationId one : {edge.target, location}) {
      for (const Region::Cube& cube : region(one).cubes()) always_needed.push_back(cube.tag);
    }
  }
  for (FactIds& needs : suspects.needs) needs.insert(needs.end(), always_needed.begin(), always_needed.end());
  if (escapes.empty()) return suspects;
  left = suspects.parts;
  polyhedra::Search search = region(location).outside(space_, here.bounds);
  for (const Polyhedron& escape : escapes) search.avoid(escape);
  std::deque<Polyhedron> found;
  Gains gains;
  for (std::size_t index = 0; index < suspects.parts.size(); ++index) {
    search.enumerate(suspects.parts[index], [&] {
      Polyhedron cube = suspects.parts[index];
      for (const Polyhedron& escape : escapes) separate(cube, escape, search.point());
      search.avoid(found.emplace_back(without_redundancy(space_, cube, here.bounds)));
      gains.needs.push_back(suspects.needs[index]);
    });
  }
  gains.parts.assign(found.begin(), found.end());
  return gains;
}

std::optional<FactIds> Attractor::cover(LocationId location, const Union& parts) const {
  polyhedra::Search search = region(location).outside(space_, graph_[location].bounds);
  FactIds facts;
  for (const Polyhedron& part : parts) {
    if (search.find(part)) return std::nullopt;
    for (const std::size_t clause : search.clauses_used())
      facts.push_back(region(location).cubes()[clause].tag);
  }
  return facts;
}

}  // namespace haven::model::polyhedral
