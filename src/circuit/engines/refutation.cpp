#include "circuit/engines/refutation.hpp"

#include <algorithm>
#include <unordered_map>

#include "circuit/engines/lost_cubes.hpp"

namespace haven::circuit {
namespace {

using solvers::BddForest;

enum Root : std::uint8_t { safe_root, won_root, left_root };

/// The rounds may take this much memory, and at most one part in `memory_share` of the budget's.
constexpr std::size_t max_bytes = std::size_t{256} << 20U;
constexpr std::size_t memory_share = 8;
/// In the unit of `Cnf::effort`.
constexpr std::size_t effort_per_gate = 4;

bool is_left(const BddForest& round, const Bits& state) {
  std::uint32_t index = round.roots[left_root];
  while (index >= 2) {
    const auto [variable, low, high] = round.nodes[index];
    index = state[variable] ? high : low;
  }
  return index == 1;
}

/// One of a round's functions as gates, with `leaves` in the place of its first variables. It works from the
/// root down, so that it never visits a branch that a constant cuts off.
Signal substitute(const BddForest& round, Root root, const Signals& leaves, Aig& aig) {
  std::unordered_map<std::uint32_t, Signal> known = {{0, never}, {1, always}};
  const auto visit = [&](const auto& self, std::uint32_t index) -> Signal {
    if (const auto found = known.find(index); found != known.end()) return found->second;
    const auto [variable, low, high] = round.nodes[index];
    const Signal condition = variable < leaves.size() ? leaves[variable] : leaf(variable);
    const Signal then = condition == never ? never : self(self, high);
    const Signal otherwise = condition == always ? never : self(self, low);
    return known[index] = aig.choose(condition, then, otherwise);
  };
  return visit(visit, round.roots[root]);
}

/// Values for `count` leaves from `first` on that satisfy a function of just those.
Bits solution_of(const Bdd& function, std::size_t first, std::size_t count) {
  if (function.is_false()) throw std::logic_error("a play has left the lost states");
  Bits values(count, false);
  for (const Signal literal : cheapest_cube(function, [](std::uint32_t) { return 1; })) {
    values[leaf_index(literal) - first] = !literal.is_negated();
  }
  return values;
}

}  // namespace

RefutationBuilder::RefutationBuilder(const Game& game, Budget& budget)
    : game_(game), budget_(budget), spare_bytes_(std::min(max_bytes, budget.memory_bytes() / memory_share)) {}

void RefutationBuilder::add_round(const Bdd& safe, const Bdd& won, const Bdd& left) {
  if (spare_bytes_ == 0) return;
  BddForest& round = rounds_.emplace_back(solvers::forest_of(std::array{safe, won, left}));
  round.order = BddVariables();
  spare_bytes_ -= std::min(spare_bytes_, sizeof round + (round.nodes.capacity() * sizeof(BddForest::Node)));
  if (spare_bytes_ == 0) rounds_ = std::vector<BddForest>();
}

Bits RefutationBuilder::lost_start() {
  Aig logic(game_.aig.leaves());
  Signals resets;
  for (const auto reset : reset_values(game_)) {
    resets.push_back(reset ? constant(*reset) : leaf(resets.size()));
  }
  const Signal left = substitute(rounds_.back(), left_root, resets, logic);
  const Signal initial = Copier(game_.aig, logic)(game_.initial);
  return solution_of(to_bdd(logic, logic.both(initial, !left)), 0, game_.latches());
}

Bits RefutationBuilder::input_at(const Bits& state) {
  const auto round =
      std::ranges::find_if(rounds_, [&](const BddForest& each) { return !is_left(each, state); });
  if (round == rounds_.end()) throw std::logic_error("a play has left the lost states");
  Aig step(game_.aig.leaves());
  const Signals now = constants(state);
  const Signals next = Copier(game_.aig, step, now)(game_.next);
  const Signal is_safe = substitute(*round, safe_root, now, step);
  const Signal stays = step.both(is_safe, substitute(*round, won_root, next, step));
  effort_ += (effort_per_gate * step.gates()) + static_cast<std::size_t>(round - rounds_.begin());
  const Bdd has_reply = exists(range_of(game_.first_control(), game_.controls()), to_bdd(step, stays));
  return solution_of(!has_reply, game_.latches(), game_.inputs);
}

std::optional<Certificate> RefutationBuilder::build(std::size_t max_effort) {
  if (rounds_.empty()) return std::nullopt;
  Statistics unused;
  LostCubes lost(game_, budget_, unused);
  std::vector<std::pair<Bits, Bits>> play;
  const auto enter = [&](const Bits& state) { play.emplace_back(state, input_at(state)); };
  enter(lost_start());
  while (!lost.has_initial_state()) {
    if (effort_ + lost.effort() > max_effort) return std::nullopt;
    const auto& [state, input] = play.back();
    const auto reply = lost.contains(state) ? std::nullopt : lost.reply_or_lose(state, input);
    if (reply) {
      enter(lost.successor(state, input, *reply));
    } else {
      play.pop_back();
    }
  }
  return std::move(lost).certificate();
}

}  // namespace haven::circuit
