#include "model/engines/polyhedra/rank_search.hpp"

#include "model/engines/polyhedra/growth.hpp"

namespace haven::model::polyhedral {

void RankSearch::run() {
  constexpr std::size_t idle_sweeps = 3;
  constexpr std::size_t idle_rounds = 2;
  const auto& locations = attractor_.locations();
  const auto finds_loop_with_traps = [&](LocationId location) {
    return attractor_.graph()[location].is_loop_head && try_cubes(location, 0, true);
  };
  for (std::size_t round = 0; round < idle_rounds;) {
    for (std::size_t last = attractor_.sweeps() + idle_sweeps; attractor_.sweeps() <= last;) {
      const auto visit = attractor_.visit_next();
      if (!visit) break;
      if (follow(*visit)) last = attractor_.sweeps() + idle_sweeps;
    }
    if (attractor_.ceiling() == 0) return;
    if (std::ranges::any_of(locations, finds_loop_with_traps)) {
      round = 0;
    } else if (++round < idle_rounds && !Growth(attractor_).add_trap()) {
      return;
    }
  }
}

bool RankSearch::follow(const Attractor::Visit& visit) {
  return visit.has_grown && attractor_.graph()[visit.location].is_loop_head &&
         try_cubes(visit.location, visit.first_new, false);
}

bool RankSearch::try_cubes(LocationId head, FactId first_new, bool needs_traps) {
  const std::size_t before = loops_.size();
  for (bool has_new_cubes = true; std::exchange(has_new_cubes, false);) {
    for (Guess& guess : guesses_at(head, first_new)) {
      if (!tried_.emplace(head, guess.pattern, needs_traps).second || attractor_.cover(head, {guess.set}))
        continue;
      guess.needs_traps = needs_traps;
      Claim claim = with_peers(attractor_, head, guess);
      claim.nesting = nesting_;
      claim.is_tight = true;
      claim.nesting->ranks.push_back(attractor_.graph().space().form_of(guess.ranks.front().weights).form);
      if (auto descent = solve_loop_game(attractor_, claim, nesting_.ranks.size() < nesting_.depth)) {
        loops_.push_back(attractor_.add_fact(std::move(*descent)));
        has_new_cubes = true;
        break;
      }
    }
  }
  return loops_.size() > before;
}

// Within a loop, only the polyhedra that lower its rank are of interest, and only their other inequalities.
std::vector<Guess> RankSearch::guesses_at(LocationId head, FactId first_new) const {
  const Layout& layout = attractor_.graph().layout();
  const auto is_data = [&](const auto& entry) { return entry.first < layout.data().size(); };
  const auto lowers_rank = [&](const Polyhedron& cube) {
    const std::size_t depth = attractor_.loop_depth() - 1;
    return cube.mentions(layout.starting_rank(depth, true)) ||
           cube.mentions(layout.starting_rank(depth, false));
  };
  const auto is_confined = [&](const Constraint& constraint) {
    const auto confine = attractor_.confines().find(head);
    const Constraint* bound =
        confine != attractor_.confines().end() ? confine->second.find(constraint.form) : nullptr;
    return bound != nullptr && *bound == constraint;
  };
  std::vector<Guess> guesses;
  for (const Region::Cube& cube : attractor_.region(head).cubes()) {
    if (cube.tag < first_new || (!nesting_.ranks.empty() && !lowers_rank(cube.polyhedron))) continue;
    for (const Constraint& constraint : cube.polyhedron) {
      if (std::ranges::all_of(constraint.form->weights, is_data) &&
          std::ranges::count(nesting_.ranks, constraint.form) == 0 && !is_confined(constraint))
        guesses.push_back(without_inequality(cube, constraint));
    }
  }
  std::ranges::stable_sort(guesses, {}, [](const Guess& guess) { return guess.set.size(); });
  return guesses;
}

}  // namespace haven::model::polyhedral
