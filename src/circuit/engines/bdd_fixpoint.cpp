#include "circuit/engines/bdd_fixpoint.hpp"

#include <bit>
#include <cassert>

#include "base/log.hpp"

namespace haven::circuit {

using solvers::BddManager;

namespace {

/// The latches whose values alternate from each of these sets to the next, as a counter's lowest bit does.
BddVariables alternating_latches(std::span<const Bdd> sets) {
  BddVariables latches = support(sets.front());
  std::erase_if(latches, [&](std::uint32_t latch) {
    bool value = cofactor(sets.front(), latch, false).is_false();
    return !std::ranges::all_of(sets, [&](const Bdd& set) {
      value = !value;
      return cofactor(set, latch, value).is_false();
    });
  });
  return latches;
}

/// For each node, the most gates on a path to it.
std::vector<std::uint32_t> depths_of(const Aig& aig) {
  std::vector<std::uint32_t> depths(aig.size(), 0);
  for (auto gate = static_cast<Node>(aig.leaves() + 1); gate < aig.size(); ++gate) {
    const auto [left, right] = aig.operands(gate);
    depths[gate] = 1 + std::max(depths[left.node()], depths[right.node()]);
  }
  return depths;
}

}  // namespace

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
      hidden_(range_of(0, game.latches())),
      step_(game) {
  reveal(support(won_));
}

bool BddFixpoint::solve(bool any_will_do) {
  // Attempts to win by ignoring latches often fail, so together they get a fixed allowance and a share
  // of all effort.
  constexpr std::size_t attempts_allowance = 100'000;
  constexpr std::size_t attempts_share = 8;
  constexpr std::size_t many_rounds = 256;
  std::size_t attempts_effort = 0;
  for (std::size_t round = 1; has_initial_states(won_); ++round) {
    const Bdd stays = controllable_predecessors(won_);
    const auto attempt_wins = [&] {
      const std::size_t effort = BddManager::effort();
      if (!any_will_do || attempts_effort > attempts_allowance + (effort / attempts_share)) return false;
      const bool wins = wins_ignoring_latches(stays);
      attempts_effort += BddManager::effort() - effort;
      return wins;
    };
    if (round >= many_rounds && std::has_single_bit(round) && attempt_wins()) return true;
    if (Bdd left = exists(hidden_, won_, stays); left != won_) {
      on_loss_(*this, left);
      won_ = std::move(left);
      continue;
    }
    const Bdd undecided = won_ - stays;
    if (undecided.is_false() || attempt_wins()) return true;
    reveal_for(undecided);
  }
  return false;
}

Bdd BddFixpoint::controllable_predecessors(const Bdd& states) {
  stats_.add("iterations");
  stats_.set("nodes", BddManager::peak_nodes());
  stats_.set("reorderings", BddManager::reorderings());
  if (logs_details(budget_)) {
    log_detail(budget_, "next iteration: the set has {} nodes, and {} of {} latches are visible",
               states.nodes(), step_.latches().size(), game_.latches());
  }
  const Bdd has_reply = exists(controls_, safe_, step_.preimage(states));
  return for_all(inputs_, has_reply);
}

// The same fixpoint with some latches set by player 1. A set that is closed even so is winning. Those are the
// hidden latches, and the low bits of a counter that makes the fixpoint long, one after another.
bool BddFixpoint::wins_ignoring_latches(Bdd stays) {
  // This can take far more rounds than the game itself, so it may at most double the effort so far.
  constexpr std::size_t least_effort = 10'000;
  constexpr std::size_t rounds_per_look = 8;
  const std::size_t most_effort = (2 * BddManager::effort()) + least_effort;
  BddVariables ignored = hidden_;
  std::vector<Bdd> removed;
  for (Bdd sure = won_; BddManager::effort() < most_effort; stays = controllable_predecessors(sure)) {
    Bdd left = for_all(ignored, sure) & for_all(ignored, stays);
    if (!has_initial_states(left)) return false;
    if (left == sure) {
      won_ = std::move(sure);
      return true;
    }
    removed.push_back(sure - left);
    if (removed.size() == rounds_per_look)
      ignored = joined(std::move(ignored), alternating_latches(std::exchange(removed, {})));
    sure = std::move(left);
  }
  return false;
}

Layer BddFixpoint::layer(const Bdd& left, Aig& logic) const {
  std::vector<Bdd> functions =
      choose_functions(!exists(controls_, safe_, step_.preimage(won_)), inputs_, won_ - left, Polish::none);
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
  if (const BddVariables all = hidden_among(support(undecided)); all.size() <= step_.latches().size()) {
    return reveal(all);
  }
  const auto cost = [&](std::uint32_t latch) { return std::ranges::binary_search(hidden_, latch) ? 1 : 0; };
  BddVariables latches;
  for (const Signal literal : cheapest_cube(undecided, cost)) {
    latches.push_back(static_cast<std::uint32_t>(leaf_index(literal)));
  }
  latches = hidden_among(std::move(latches));
  // Deep logic, such as a multiplier, may have a huge BDD. It waits while far shallower latches are left.
  constexpr std::uint32_t shallow = 32;
  constexpr std::uint32_t depth_factor = 4;
  const std::vector<std::uint32_t> depths = depths_of(game_.aig);
  const auto depth = [&](std::uint32_t latch) { return depths[game_.next[latch].node()]; };
  const std::uint32_t most_depth = shallow + (depth_factor * depth(std::ranges::min(latches, {}, depth)));
  std::erase_if(latches, [&](std::uint32_t latch) { return depth(latch) > most_depth; });
  reveal(latches);
}

void BddFixpoint::reveal(const BddVariables& latches) {
  for (const std::uint32_t latch : latches) {
    assert(std::ranges::binary_search(hidden_, latch));
    std::erase(hidden_, latch);
  }
  step_.add(latches);
}

}  // namespace haven::circuit
