// Most guesses are wrong. So each attempt has a budget, a pattern that has failed waits ever longer, and all
// failures together may cost only as much as the plain visits.
#include "model/engines/polyhedra/accelerator.hpp"

#include "base/log.hpp"
#include "base/text.hpp"
#include "model/engines/polyhedra/rank_search.hpp"
#include "model/notation.hpp"

namespace haven::model::polyhedral {
namespace {

/// About a millisecond's work: the least for an attempt, and what each success earns for further ones.
constexpr std::size_t unit_of_work = 100'000;
constexpr std::size_t first_credit = 20 * unit_of_work;
/// A RankSearch comes after so much work, and may cost as much. Each further one comes at twice that.
constexpr std::size_t first_search = 10 * unit_of_work;
/// In a safety game it waits this many times as long, as an attractor that stays open is mostly creeping
/// there.
constexpr std::size_t patience_for_safety = 8;
constexpr std::size_t max_doublings = 16;
/// The second attempt at a limit gets this many more.
constexpr std::size_t limit_doublings = 4;

}  // namespace

std::optional<Attractor::Visit> Accelerator::visit_next() {
  if (!lean_ && attractor_.loop_depth() == 0) lean_.emplace(attractor_);
  const std::size_t before = space_.work();
  const auto visit = attractor_.visit_next();
  plain_work_ += space_.work() - before;
  if (visit && visit->has_grown && attractor_.graph()[visit->location].is_loop_head)
    accelerate(heads_, visit->location, visit->first_new);
  return visit;
}

bool Accelerator::accelerate_rounds() {
  const std::size_t loops = loops_;
  ++rounds_;
  const FactId first_new = std::exchange(round_start_, attractor_.derivation().size());
  for (const LocationId location : attractor_.locations()) {
    const auto& cubes = attractor_.region(location).cubes();
    if (attractor_.graph()[location].is_loop_head && !cubes.empty() && cubes.back().tag >= first_new)
      accelerate(heads_by_round_, location, first_new);
  }
  return loops_ > loops;
}

std::size_t Accelerator::credit() const {
  const std::size_t earned =
      plain_work_ + (first_credit >> (2 * attractor_.loop_depth())) + (loops_ * unit_of_work);
  return earned - std::min(earned, wasted_work_);
}

void Accelerator::accelerate(Heads& heads, LocationId location, FactId first_new) {
  if (attractor_.loop_depth() == max_loop_depth) return;
  search_ranks_if_due();
  Head& head =
      heads.try_emplace(location, Head{{attractor_.graph().layout(), space_, attractor_.graph()[location]}})
          .first->second;
  std::vector<Guess> guesses = head.guesser.observe(attractor_.region(location), first_new);
  for (Guess& guess : guesses) guess.needs_traps = &heads == &heads_by_round_;
  if (!period_) period_ = head.guesser.period();
  std::ranges::stable_sort(guesses, {}, [&](const Guess& guess) { return head.tries[guess.pattern].count; });
  for (const Guess& guess : guesses) {
    Tries& tries = head.tries[guess.pattern];
    // A limit is seldom seen twice by chance, and a creeping attractor earns too little credit to try it.
    const bool is_confirmed =
        guess.kind <= Guess::Kind::parametric && ++tries.sightings > 1 && tries.count <= 1;
    if (guess.needs_traps && guess.kind >= Guess::Kind::steady && guess.ranks.size() == 1)
      try_broadly(location, guess);
    if (credit() == 0 && !is_confirmed) continue;
    if (tries.count > 0 && guess.kind == Guess::Kind::steady && guess.ranks.size() == 1)
      try_jointly(heads, location, guess);
    if (tries.next_visit > head.guesser.visits()) continue;
    const std::size_t before = space_.work();
    const bool is_known = attractor_.cover(location, {guess.set}).has_value();
    wasted_work_ += space_.work() - before;
    if (!is_known && !try_guess(location, guess, tries.count))
      tries.next_visit = head.guesser.visits() + (guess.period << std::min(++tries.count, max_doublings));
  }
}

bool Accelerator::try_guess(LocationId head, const Guess& guess, std::size_t tries) {
  const bool is_tight = guess.needs_traps && tries % 2 == 0;
  if (try_claim({guess, {{head, {guess.set}}}, std::nullopt, is_tight}, tries)) return true;
  if (tries == 0 && attractor_.graph().game().goal == Goal::safety) return false;
  Claim claim = with_peers(attractor_, head, guess);
  claim.is_tight = is_tight;
  return claim.states.size() > 1 && try_claim(claim, tries);
}

void Accelerator::try_jointly(const Heads& heads, LocationId head, const Guess& guess) {
  const Form* direction = space_.form_of(guess.ranks.front().weights).form;
  Tries& tries = joint_tries_[{attractor_.graph()[head].component, direction->number}];
  if (tries.next_visit > attractor_.sweeps()) return;
  std::vector<LocationId> seen;
  for (const auto& entry : heads) seen.push_back(entry.first);
  if (const Claim claim = joint_claim(attractor_, seen, head, guess); claim.states.size() > 1)
    try_claim(claim, 0);
  tries.next_visit = attractor_.sweeps() + (std::size_t{1} << std::min(++tries.count, max_doublings));
}

bool Accelerator::try_claim(const Claim& claim, std::size_t tries) {
  const std::size_t before = space_.work();
  std::optional<Fact> descent = attempt(claim, tries);
  const Budget& budget = space_.budget();
  if (attractor_.loop_depth() == 0 && logs_details(budget)) {
    const Layout& layout = attractor_.graph().layout();
    const States& states = descent ? descent->states : claim.states;
    const auto& [head, set] = states.front();
    log_detail(
        budget, "guesses a loop of player {} that lowers {} where {}{}: {}", attractor_.player(),
        formula_text(layout.game(), layout.term_of(claim.guess.ranks.front())),
        formula_text(layout.game(), layout.term_of(attractor_.graph()[head].values, layout.term_of(set))),
        states.size() > 1 ? ", and at other locations" : "", descent ? "proved" : "not proved");
  }
  const bool is_whole = descent && descent->states == claim.states;
  if (!is_whole) wasted_work_ += space_.work() - before;
  if (!descent) return false;
  add_loop(attractor_.derivation().add(std::move(*descent)));
  return is_whole;
}

// Inner loops are dear, so a pattern's first try goes without.
std::optional<Fact> Accelerator::attempt(const Claim& claim, std::size_t tries) {
  const bool is_lean = lean_ && claim.guess.kind == Guess::Kind::stable && !claim.guess.needs_traps;
  const bool is_limit = claim.guess.kind <= Guess::Kind::parametric;
  const bool may_nest = tries > 0 && !is_lean && !is_limit && attractor_.loop_depth() == 0;
  const std::size_t work_per_sweep =
      plain_work_ / (1 + (claim.guess.needs_traps ? rounds_ : attractor_.sweeps()));
  const std::size_t work = ((4 * unit_of_work) + (8 * claim.guess.period * work_per_sweep))
                           << std::min(tries, max_doublings);
  try {
    const polyhedra::WorkLimit limit(space_, is_limit
                                                 ? work << (limit_doublings * std::min<std::size_t>(tries, 1))
                                                 : std::min(work, credit() + (4 * unit_of_work)));
    return solve_loop_game(is_lean ? *lean_ : attractor_, claim, may_nest);
  } catch (const polyhedra::OutOfWork&) {
    space_.spend(0);  // Throws again if an enclosing attempt is out of work too.
  }
  return std::nullopt;
}

void Accelerator::try_broadly(LocationId head, const Guess& guess) {
  if (attractor_.loop_depth() > 0) return;
  const std::uint32_t component = attractor_.graph()[head].component;
  const auto [form, scale] = space_.form_of(guess.ranks.front().weights);
  const Affine rank = Affine().add(guess.ranks.front(), 1 / scale);
  const std::size_t work = plain_work_ + wasted_work_;
  Direction& direction =
      directions_.try_emplace({component, form->number}, Direction{rank, first_search}).first->second;
  direction.rank.constant = std::max(direction.rank.constant, rank.constant);
  if (work < direction.next_work) return;
  direction.next_work = 2 * work;
  const Claim claim = broad_claim(attractor_, component, direction.rank,
                                  {{}, form->is_integral ? 1 : guess.step.constant / scale});
  if (claim.states.empty()) return;
  try {
    const polyhedra::WorkLimit limit(space_, 2 * work);
    if (auto descent = solve_loop_game(attractor_, claim, false))
      add_loop(attractor_.derivation().add(std::move(*descent)));
  } catch (const polyhedra::OutOfWork&) {
    space_.spend(0);
  }
}

// It starts from `lean_`, as the first polyhedra have the plainest inequalities.
void Accelerator::search_ranks_if_due() {
  const std::size_t allowance = first_search << searches_;
  const std::size_t patience = attractor_.graph().game().goal == Goal::safety ? patience_for_safety : 1;
  if (!lean_ || plain_work_ + wasted_work_ < patience * allowance) return;
  Attractor searched = *lean_;
  RankSearch search(searched, {std::min(++searches_, max_loop_depth - 1)});
  try {
    const polyhedra::WorkLimit limit(space_, allowance);
    search.run();
  } catch (const polyhedra::OutOfWork&) {
    space_.spend(0);
  }
  log_detail(space_.budget(), "a search for ranks finds {} of player {}",
             count_of(search.loops().size(), "loop"), attractor_.player());
  for (const FactId loop : search.loops()) add_loop(loop);
}

void Accelerator::add_loop(FactId descent) {
  attractor_.add_states_of(descent);
  if (lean_) lean_->add_states_of(descent);
  ++loops_;
}

}  // namespace haven::model::polyhedral
