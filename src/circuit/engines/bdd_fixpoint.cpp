#include "circuit/engines/bdd_fixpoint.hpp"
#include <cassert>
#include "base/log.hpp"

namespace haven::circuit {

using solvers::BddManager;

BddFixpoint::BddFixpoint(const Game& game, Bdd safe, Bdd won, OnLoss on_loss, Budget& budget,
                         Statistics& stats)
    : game_(game),
      budget_(budget),
      stats_(stats),
      on_loss_(std::move(on_loss)),
      inputs_(range_of(game.latches(), game.inputs)),
      controls_(range_of(game.first_control(), game.controls())),
      initial_(to_bdd(game.aig, game.initial)),
      safe_(std::move(safe)),
      won_(std::move(won)),
      hidden_(range_of(0, game.latches())) {
  reveal(support(won_));
}

bool BddFixpoint::solve(bool any_will_do) {
  // Attempts to win without the hidden latches often fail, so together they get a fixed allowance and a share
  // of all effort.
  constexpr std::size_t attempts_allowance = 100'000;
  constexpr std::size_t attempts_share = 8;
  std::size_t attempts_effort = 0;
  while (has_initial_states(won_)) {
    const Bdd stays = controllable_predecessors(won_);
    if (Bdd left = exists(hidden_, won_, stays); left != won_) {
      on_loss_(*this, left);
      won_ = std::move(left);
      continue;
    }
    const Bdd undecided = won_ - stays;
    if (undecided.is_false()) return true;
    if (const std::size_t effort = BddManager::effort();
        any_will_do && attempts_effort <= attempts_allowance + (effort / attempts_share)) {
      if (wins_without_hidden_latches(stays)) return true;
      attempts_effort += BddManager::effort() - effort;
    }
    reveal_for(undecided);
  }
  return false;
}

// Only steps from `states` matter, so a next-state function may be simplified with `states` as its care set.
// But functions that change from round to round defeat BuDDy's caches, so that is done only where it halves a
// large function.
Bdd BddFixpoint::preimage(const Bdd& states) const {
  constexpr std::size_t least_set_nodes = 256;
  constexpr std::size_t least_function_nodes = 64;
  if (states.nodes() < least_set_nodes) return compose(states, visible_, next_);
  std::vector<Bdd> next = next_;
  for (Bdd& function : next) {
    const std::size_t nodes = function.nodes();
    if (nodes < least_function_nodes) continue;
    if (Bdd smaller = simplify(function, states); 2 * smaller.nodes() < nodes) function = std::move(smaller);
  }
  return compose(states, visible_, next);
}

Bdd BddFixpoint::controllable_predecessors(const Bdd& states) {
  stats_.add("iterations");
  stats_.set("nodes", BddManager::peak_nodes());
  stats_.set("reorderings", BddManager::reorderings());
  if (logs_details(budget_)) {
    log_detail(budget_, "next iteration: the set has {} nodes, and {} of {} latches are visible",
               states.nodes(), visible_.size(), game_.latches());
  }
  const Bdd has_reply = exists(controls_, safe_, preimage(states));
  return for_all(inputs_, has_reply);
}

// The same fixpoint with the hidden latches set by player 1. A set that is closed even so is winning.
bool BddFixpoint::wins_without_hidden_latches(Bdd stays) {
  // This can take far more rounds than the game itself, so it may at most double the effort so far.
  constexpr std::size_t least_effort = 10'000;
  const std::size_t most_effort = (2 * BddManager::effort()) + least_effort;
  for (Bdd sure = won_; BddManager::effort() < most_effort; stays = controllable_predecessors(sure)) {
    Bdd left = sure & for_all(hidden_, stays);
    if (!has_initial_states(left)) return false;
    if (left == sure) {
      won_ = std::move(sure);
      return true;
    }
    sure = std::move(left);
  }
  return false;
}

Layer BddFixpoint::layer(const Bdd& left, Aig& logic) const {
  std::vector<Bdd> functions =
      choose_functions(!exists(controls_, safe_, preimage(won_)), inputs_, won_ - left);
  functions.push_back(simplify(!left, won_));
  Signals inputs = to_signals(solvers::forest_of(functions), logic);
  const Signal states = inputs.back();
  inputs.pop_back();
  return {states, std::move(inputs)};
}

BddVariables BddFixpoint::hidden_among(BddVariables latches) const {
  std::erase_if(latches, [&](std::uint32_t latch) { return !std::ranges::binary_search(hidden_, latch); });
  return latches;
}

// `undecided` holds the states whose fate depends on hidden latches. This reveals the latches of the one cube
// of it that has the fewest hidden ones. If that set reads no more hidden latches than are visible already,
// revealing them all is cheaper than the further rounds.
void BddFixpoint::reveal_for(const Bdd& undecided) {
  if (const BddVariables all = hidden_among(support(undecided)); all.size() <= visible_.size()) {
    return reveal(all);
  }
  const auto cost = [&](std::uint32_t latch) { return std::ranges::binary_search(hidden_, latch) ? 1 : 0; };
  BddVariables latches;
  for (const Signal literal : cheapest_cube(undecided, cost)) {
    latches.push_back(static_cast<std::uint32_t>(leaf_index(literal)));
  }
  reveal(hidden_among(std::move(latches)));
}

void BddFixpoint::reveal(const BddVariables& latches) {
  Signals functions;
  for (const std::uint32_t latch : latches) {
    assert(std::ranges::binary_search(hidden_, latch));
    std::erase(hidden_, latch);
    visible_.push_back(latch);
    functions.push_back(game_.next[latch]);
  }
  next_ = joined(std::move(next_), to_bdds(game_.aig, functions));
}

}  // namespace haven::circuit
