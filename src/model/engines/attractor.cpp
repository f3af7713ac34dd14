#include "model/engines/attractor.hpp"

#include <algorithm>
#include <utility>

namespace haven::model {

Attractor::Attractor(const Game& game, GroundMoves& steps, Player player, const Term& targets, Budget& budget,
                     bool stops_at_initial)
    : game_(game), steps_(steps), player_(player), union_(game, budget) {
  if (stops_at_initial) prepare_initial_query(budget);
  if (!add(targets, {})) add_layer(union_.set());
}

bool Attractor::grow() {
  const bool has_grown = !is_decided_ && add_attackers_states();
  return !is_decided_ && (add_defenders_states() || has_grown) && !is_decided_;
}

bool Attractor::decides() {
  return is_decided_ || (!initial_query_ && decides_for(player_, game_, set(), steps_.smt()));
}

void Attractor::add(Stage stage) {
  if (is_decided_) return;
  const Term region = stages_.emplace_back(std::move(stage)).set;
  if (!add(region, {})) add_layer(union_.set());
}

bool Attractor::add(const Term& region, const Term& hint) {
  if (reaches_initial(region)) return true;
  const bool has_grown = union_.add(region, hint);
  if (has_grown) add_layer(union_.set());
  return has_grown;
}

void Attractor::prepare_initial_query(Budget& budget) {
  Terms start;
  for (const Term& variable : game_.state) {
    start.push_back(
        terms::variable(static_cast<std::uint32_t>(game_.variables.size() + start.size()), variable->sort));
  }
  terms::Substitution at_start(game_.state, start);
  const auto arrives = [&](const Term& guard, const Terms& next) {
    Terms conditions = {at_start(guard)};
    for (const Term& variable : game_.state) {
      conditions.push_back(equal(variable, at_start(next[variable->index])));
    }
    return all_of(conditions);
  };
  Terms ways = {arrives({}, game_.state)};
  for (const Move& move : game_.moves) {
    if (move.player == 1) ways.push_back(arrives(move.guard, move.next));
  }
  initial_query_.emplace(game_.variables.size() + start.size(), budget, tuning_for(game_))
      .add(at_start(game_.initial) & any_of(ways));
}

// The last rounds are the dearest, and player 1 needs only one state of each. So before a region is turned
// into cubes, one query asks whether he can get into it at once.
bool Attractor::reaches_initial(const Term& region) {
  const auto values = initial_query_ ? initial_query_->find(region & !union_.set()) : std::nullopt;
  if (!values) return false;
  const Values start(values->begin() + static_cast<std::ptrdiff_t>(game_.variables.size()), values->end());
  add_layer(union_.set() | only(game_, *values));
  add_layer(set() | only(game_, start));
  return is_decided_ = true;
}

bool Attractor::add_attackers_states() {
  const Term frontier = union_.set(std::exchange(attackers_frontier_, union_.additions()));
  Terms parts;
  for (GroundMove& step : steps_.of(player_)) {
    if (step.arguments.empty()) {
      parts.push_back(step.leads_into(frontier));
    } else {
      parts.push_back(project_all(step, frontier, {}));
    }
  }
  return add(any_of(parts) & allowed_, {});
}

// A state can only be new if it has a move into the newest cubes, or, the first time, no move at all.
bool Attractor::add_defenders_states() {
  const bool is_first = defenders_frontier_ == 0;
  const Term frontier = union_.set(std::exchange(defenders_frontier_, union_.additions()));
  if (!is_first && is_false(frontier)) return false;
  const Player defender = graph::opponent(player_);
  // Implicants take the first cube that fits, and those with few bounds, then the newest, tend to be the
  // largest.
  Terms cubes = disjuncts(union_.set());
  std::ranges::reverse(cubes);
  std::ranges::stable_sort(cubes, {}, [](const Term& cube) {
    return std::ranges::count_if(conjuncts(cube), terms::is_comparison);
  });
  const Term safe = !any_of(cubes);
  Terms trapped = {owned_by(game_, defender), allowed_};
  Terms touches_frontier = {terms::truth(is_first)};
  for (GroundMove& step : steps_.of(defender)) {
    touches_frontier.push_back(step.leads_into(frontier));
    if (step.arguments.empty()) trapped.push_back(!step.leads_into(safe));
  }
  for (GroundMove& step : steps_.of(defender)) {
    if (!step.arguments.empty()) trapped.push_back(!project_all(step, safe, all_of(trapped)));
  }
  return add(all_of(trapped), any_of(touches_frontier));
}

Term Attractor::project_all(GroundMove& step, const Term& set, const Term& among) {
  solvers::Smt& smt = union_.outside();
  Terms cubes;
  smt.push();
  smt.add(among & step.leads_into(set));
  while (smt.check()) {
    cubes.push_back(all_of(steps_.predecessors(step, set, smt.model())));
    smt.add(!cubes.back());
  }
  smt.pop();
  return any_of(cubes);
}

bool decides_for(Player player, const Game& game, const Term& set, solvers::Smt& smt) {
  return player == 1 ? smt.find(game.initial & set).has_value() : !smt.find(game.initial & !set);
}

}  // namespace haven::model
