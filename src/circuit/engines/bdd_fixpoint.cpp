#include "circuit/engines/bdd_fixpoint.hpp"

namespace haven::circuit {

using solvers::BddManager;

BddFixpoint::BddFixpoint(const Game& game, Bdd safe, Bdd won, OnLoss on_loss, Statistics& stats)
    : game_(game),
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
  std::size_t blind_effort = 0;
  while (has_initial_states(won_)) {
    const Bdd stays = can_stay_in(won_);
    if (Bdd left = exists(hidden_, won_, stays); left != won_) {
      on_loss_(*this, left);
      won_ = std::move(left);
      continue;
    }
    const Bdd doubtful = won_ - stays;
    if (doubtful.is_false()) return true;
    if (const std::size_t effort = BddManager::effort();
        any_will_do && blind_effort <= 100'000 + (effort / 8)) {
      if (wins_blindly(stays)) return true;
      blind_effort += BddManager::effort() - effort;
    }
    reveal_for(doubtful);
  }
  return false;
}

// What a function does in the states already lost is of no interest. Making use of that has a price, as
// functions that change from round to round share less, so it is done only where it saves much.
Bdd BddFixpoint::after(const Bdd& states) const {
  constexpr std::size_t least_nodes = 64;
  if (states.nodes() < 4 * least_nodes) return compose(states, visible_, next_);
  std::vector<Bdd> next = next_;
  for (Bdd& function : next) {
    const std::size_t nodes = function.nodes();
    if (nodes < least_nodes) continue;
    if (Bdd smaller = simplify(function, states); 2 * smaller.nodes() < nodes) function = std::move(smaller);
  }
  return compose(states, visible_, next);
}

Bdd BddFixpoint::can_stay_in(const Bdd& states) {
  stats_.add("iterations");
  stats_.set("nodes", BddManager::peak_nodes());
  stats_.set("reorderings", BddManager::reorderings());
  const Bdd has_reply = exists(controls_, safe_, after(states));
  return for_all(inputs_, has_reply);
}

bool BddFixpoint::wins_blindly(Bdd stays) {
  // This can take far more rounds than the game itself, so it gets no more effort than that has had.
  const std::size_t most_effort = (2 * BddManager::effort()) + 10'000;
  for (Bdd sure = won_; BddManager::effort() < most_effort; stays = can_stay_in(sure)) {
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
  std::vector<Bdd> functions = choose_functions(!exists(controls_, safe_, after(won_)), inputs_, won_ - left);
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

// Reveals the latches of the doubtful cube that has the fewest hidden ones. Once few are left, the rounds
// that this would take cost more than revealing all.
void BddFixpoint::reveal_for(const Bdd& doubtful) {
  if (const BddVariables all = hidden_among(support(doubtful)); all.size() <= visible_.size()) {
    return reveal(all);
  }
  const auto cost = [&](std::uint32_t latch) { return std::ranges::binary_search(hidden_, latch) ? 1 : 0; };
  BddVariables latches;
  for (const Signal literal : cheapest_cube(doubtful, cost)) {
    latches.push_back(static_cast<std::uint32_t>(leaf_index(literal)));
  }
  reveal(hidden_among(std::move(latches)));
}

void BddFixpoint::reveal(const BddVariables& latches) {
  Signals functions;
  for (const std::uint32_t latch : latches) {
    std::erase(hidden_, latch);
    visible_.push_back(latch);
    functions.push_back(game_.next[latch]);
  }
  next_ = joined(std::move(next_), to_bdds(game_.aig, functions));
}

}  // namespace haven::circuit
