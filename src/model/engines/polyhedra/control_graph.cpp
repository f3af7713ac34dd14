#include "model/engines/polyhedra/control_graph.hpp"

#include "base/log.hpp"
#include "base/text.hpp"
#include "model/engines/polyhedra/control.hpp"
#include "model/engines/polyhedra/forward_pass.hpp"

namespace haven::model::polyhedral {

std::unique_ptr<ControlGraph> ControlGraph::of(const Game& game, const Terms& periods, Budget& budget) {
  for (Terms& control : control_candidates(game, periods)) {
    auto graph = std::make_unique<ControlGraph>(game, std::move(control), budget);
    const std::string variables = count_of(graph->layout_.control().size(), "control variable");
    if (!graph->explore()) {
      log_step(budget, "there are too many locations with {}", variables);
      continue;
    }

    log_step(budget, "as a control graph: {} over {}, with {}", count_of(graph->size(), "location"),
             variables, count_of(graph->layout_.data().size(), "dimension"));
    return graph;
  }
  throw GaveUp("it has too many locations");
}

bool ControlGraph::explore() {
  auto locations = reachable_locations(layout_, transitions_, space_);
  if (!locations) return false;
  locations_ = std::move(*locations);
  sort_locations();
  find_components();
  if (game().goal == Goal::parity) find_levels();
  return true;
}

void ControlGraph::find_levels() {
  std::vector<Linearizer::Cases> cases;
  std::map<Rational, LevelId> level_of;
  for (const Location& location : locations_) {
    cases.push_back(
        Linearizer(layout_, space_, location.values, location.bounds).cases_by_remainder(game().priority, 1));
    for (const Linearizer::Case& one : cases.back()) level_of.try_emplace(one.value.constant);
  }
  for (auto& [priority, level] : level_of) {
    const Player favoured = favoured_by(priority.to_mpq());
    if (levels_.empty() || levels_.back().favoured != favoured)
      levels_.push_back({favoured, priority.to_mpq()});
    level = levels_.size() - 1;
  }
  if (levels_.empty()) levels_.push_back({0, 0});  // There is no initial state.
  for (LocationId location = 0; location < size(); ++location) {
    for (const auto& [when, priority] : cases[location]) {
      const LevelId level = level_of.at(priority.constant);
      locations_[location].levels.emplace_back(level, when);
      if (level + 1 == levels_.size()) add_part(locations_[location].marked, when);
    }
  }
}

Term ControlGraph::term_of(LocationId location, const Term& data) const {
  if (is_false(data)) return data;
  return layout_.term_of(locations_[location].values, layout_.term_of(locations_[location].bounds) & data);
}

// A depth-first search numbers the locations as it leaves them, and its back edges end at the loop heads.
void ControlGraph::sort_locations() {
  constexpr LocationId unseen = std::numeric_limits<LocationId>::max();
  constexpr LocationId open = unseen - 1;
  std::vector<LocationId> numbers(size(), unseen);
  LocationId finished = 0;
  std::vector<std::pair<LocationId, std::size_t>> path;
  for (LocationId root = 0; root < size(); ++root) {
    if (numbers[root] == unseen) path.emplace_back(root, 0);
    while (!path.empty()) {
      const auto [location, edge] = path.back();
      ++path.back().second;
      numbers[location] = open;
      if (edge == locations_[location].edges.size()) {
        numbers[location] = finished++;
        path.pop_back();
        continue;
      }
      const LocationId target = locations_[location].edges[edge].target;
      if (numbers[target] == open) locations_[target].is_loop_head = true;
      if (numbers[target] == unseen) path.emplace_back(target, 0);
    }
  }
  std::vector<Location> sorted(size());
  for (LocationId location = 0; location < size(); ++location)
    sorted[numbers[location]] = std::move(locations_[location]);
  locations_ = std::move(sorted);
  for (LocationId location = 0; location < size(); ++location) {
    for (Edge& edge : locations_[location].edges) {
      edge.target = numbers[edge.target];
      auto& predecessors = locations_[edge.target].predecessors;
      if (predecessors.empty() || predecessors.back() != location) predecessors.push_back(location);
    }
  }
}

// A search backwards from the last location (Kosaraju).
void ControlGraph::find_components() {
  std::uint32_t components = 0;
  for (LocationId root = size(); root-- > 0;) {
    if (locations_[root].component != 0) continue;
    locations_[root].component = ++components;
    for (std::vector pending = {root}; !pending.empty();) {
      const LocationId location = pending.back();
      pending.pop_back();
      for (const LocationId source : locations_[location].predecessors) {
        if (locations_[source].component != 0) continue;
        locations_[source].component = components;
        pending.push_back(source);
      }
    }
  }
  members_.resize(components + 1);
  for (LocationId location = 0; location < size(); ++location) {
    for (const std::uint32_t component : {0U, locations_[location].component})
      members_[component].push_back(location);
  }
}

}  // namespace haven::model::polyhedral
