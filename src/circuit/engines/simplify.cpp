#include "circuit/engines/simplify.hpp"

#include <cassert>
#include <map>
#include <random>

#include <numeric>
#include "base/log.hpp"
#include "circuit/cnf.hpp"

namespace haven::circuit {
namespace {

/// For each latch, a hash of when it differs from its reset value in 64 random plays. Latches with different
/// hashes are not equivalent, and one that never changes gets 0.
std::vector<std::uint64_t> fingerprints(const Game& game, const std::vector<std::optional<bool>>& resets,
                                        Budget& budget) {
  constexpr int simulated_steps = 24;
  std::mt19937_64 random(1);  // Fixed, as runs must repeat.
  Simulator simulator(game.aig, game.next);
  std::vector<std::uint64_t> prints(game.latches(), 0);
  std::vector<Simulator::Runs> start(game.latches());
  for (std::size_t latch = 0; latch < start.size(); ++latch) {
    start[latch] = resets[latch] ? -static_cast<Simulator::Runs>(resets[latch] == true) : random();
  }
  auto state = start;
  for (int step = 0; step < simulated_steps; ++step) {
    budget.poll(simulator.gates());
    for (std::size_t index = 0; index < game.aig.leaves(); ++index) {
      simulator.set(index, index < state.size() ? state[index] : random());
    }
    simulator.run();
    for (std::size_t latch = 0; latch < state.size(); ++latch) {
      state[latch] = simulator[game.next[latch]];
      prints[latch] = (std::rotl(prints[latch], 23) * 0x9E3779B97F4A7C15ULL) + (state[latch] ^ start[latch]);
    }
  }
  return prints;
}

/// For each node, the one control that it reads, `reads_none` or `reads_many`.
constexpr std::size_t reads_none = 0;
constexpr std::size_t reads_many = ~std::size_t{0};

std::vector<std::size_t> sole_controls(const Game& game) {
  std::vector<std::size_t> sole(game.aig.size(), reads_none);
  for (auto node = static_cast<Node>(game.first_control() + 1); node < sole.size(); ++node) {
    sole[node] = node;
    if (!game.aig.is_gate(node)) continue;
    const auto [left, right] = game.aig.operands(node);
    const auto [low, high] = std::minmax(sole[left.node()], sole[right.node()]);
    sole[node] = low == reads_none || low == high ? high : reads_many;
  }
  return sole;
}

}  // namespace

Simplified::Simplified(const Game& original, Budget& budget, Statistics& stats)
    : budget_(budget),
      game_{original.aig, original.inputs, original.next, original.initial, original.error},
      forced_(original.controls()) {
  skip_first_step();
  merge_latches();
  if (define_forced_controls()) {
    while (define_forced_controls()) budget_.enforce();
    merge_latches();
  }
  drop_unused();
  stats.set("latches", small_.latches());
  stats.set("gates", small_.aig.gates());
  log_step(budget,
           "simplified the circuit: latches {} -> {}, inputs {} -> {}, controls {} -> {}, gates {} -> {}",
           original.latches(), small_.latches(), original.inputs, small_.inputs, original.controls(),
           small_.controls(), original.aig.gates(), small_.aig.gates());
}

void Simplified::substitute(const Signals& leaves) {
  budget_.poll(game_.aig.size());
  Copier copy(game_.aig, game_.aig, leaves);
  game_.next = copy(game_.next);
  game_.error = copy(game_.error);
  for (auto& control : forced_) {
    if (control) control = copy(*control);
  }
}

void Simplified::assume(Signal invariant) {
  invariant_ = game_.aig.both(invariant_, invariant);
  first_layers_.push_back(!invariant);
}

// Compilers of hardware languages add a latch that flips after the first step and then stays. If the first
// step is the same for both of its values, the latch can be replaced by its final value.
bool Simplified::skip_first_step() {
  const auto resets = reset_values(game_);
  Signals start = identity(game_.aig);
  for (std::size_t latch = 0; latch < resets.size(); ++latch) {
    if (const auto reset = resets[latch]) start[latch] = constant(*reset);
  }
  const auto first_step = [&] {
    budget_.poll(game_.aig.size());
    Copier copy(game_.aig, game_.aig, start);
    return std::pair(copy(game_.next), copy(game_.error));
  };
  for (std::size_t latch = 0; latch < resets.size(); ++latch) {
    if (!resets[latch] || game_.next[latch] != !start[latch]) continue;
    const auto before = first_step();
    start[latch] = game_.next[latch];
    if (first_step() != before) return false;
    assume(game_.aig.either(game_.initial, leaf(latch).negated_if(start[latch] == never)));
    Signals leaves = identity(game_.aig);
    leaves[latch] = start[latch];
    substitute(leaves);
    leaves[latch] = !start[latch];
    game_.initial = Copier(game_.aig, game_.aig, leaves)(game_.initial);
    return true;
  }
  return false;
}

// Latch correspondence (van Eijk, 2000). Simulation suggests classes of latches that are always equal, or
// always opposite; class 0 holds the constant ones. Assume that they are, and split each class whose members
// then have different next-state signals. When no class splits, the equalities hold initially and are kept by
// each step, so they are an invariant.
bool Simplified::merge_latches() {
  const auto resets = reset_values(game_);
  std::vector<std::uint64_t> classes = fingerprints(game_, resets, budget_);
  Signals leaves = identity(game_.aig);
  for (Signals previous; leaves != previous;) {
    previous = leaves;
    budget_.poll(8 * game_.aig.size());
    Aig scratch(game_.aig.leaves());
    Copier copy(game_.aig, scratch, previous);
    std::map<std::pair<std::uint64_t, Signal>, Signal> leaders = {{{0, never}, never}};
    const bool is_guess = previous == identity(game_.aig);
    for (std::size_t latch = 0; latch < resets.size(); ++latch) {
      if (!resets[latch]) continue;
      const bool flip = resets[latch] == true;
      const Signal change = is_guess ? never : copy(game_.next[latch]).negated_if(flip);
      const Signal leader =
          leaders.try_emplace({classes[latch], change}, leaf(latch).negated_if(flip)).first->second;
      leaves[latch] = leader.negated_if(flip);
      classes[latch] = leader.code;
    }
    if (leaves == identity(game_.aig)) return false;
  }
  Signal equalities = always;
  for (std::size_t latch = 0; latch < resets.size(); ++latch) {
    equalities = game_.aig.both(equalities, !game_.aig.differ(leaf(latch), leaves[latch]));
  }
  assume(equalities);
  substitute(leaves);
  return true;
}

// Take the conjuncts of safety that read one control and no other. If they never hold for both of its values,
// player 0 has no real choice, and the control can be replaced by a function. Conjuncts that read only
// latches must hold in the next state too, which gives more such conditions.
bool Simplified::define_forced_controls() {
  constexpr int max_conflicts = 200;
  Aig& aig = game_.aig;
  std::vector<bool> reads_inputs(aig.size(), false);
  for (auto node = static_cast<Node>(game_.latches() + 1); node < aig.size(); ++node) {
    reads_inputs[node] = !aig.is_gate(node) || reads_inputs[aig.operands(node)[0].node()] ||
                         reads_inputs[aig.operands(node)[1].node()];
  }
  Signals on_latches = conjuncts(aig, !game_.error);
  std::erase_if(on_latches, [&](Signal condition) { return reads_inputs[condition.node()]; });
  const Signal safe_states = aig.all_of(on_latches);
  const Signal safe = aig.both(!game_.error, Copier(aig, aig, game_.next)(safe_states));
  const auto sole = sole_controls(game_);
  Signals leaves = identity(aig);
  std::optional<Cnf> cnf;
  std::map<std::size_t, Signals> conditions;
  for (const Signal condition : conjuncts(aig, safe)) {
    const std::size_t node = sole[condition.node()];
    if (node != reads_none && node != reads_many) conditions[node].push_back(condition);
  }
  for (const auto& [node, parts] : conditions) {
    const Signal condition = aig.all_of(parts);
    budget_.poll(aig.size());
    Signals fixed = identity(aig);
    Signals cofactors;
    for (const Signal value : {never, always}) {
      fixed[node - 1] = value;
      cofactors.push_back(Copier(aig, aig, fixed)(condition));
    }
    if (cofactors[0] != !cofactors[1]) {
      if (!cnf) cnf.emplace(aig, budget_);
      if (cnf->try_to_hold(cofactors, max_conflicts) != false) continue;
    }
    forced_[node - 1 - game_.first_control()] = leaves[node - 1] = cofactors[1];
  }
  if (leaves == identity(aig)) return false;
  first_layers_.push_back(!safe_states);
  substitute(leaves);
  return true;
}

void Simplified::drop_unused() {
  // Keep the cone of influence of the error. A latch in a compound condition on the initial states stays too,
  // as removing it would need a quantifier.
  Signals facts = conjuncts(game_.aig, game_.initial);
  Signals roots = facts;
  std::erase_if(roots, [&](Signal fact) { return !game_.aig.is_gate(fact.node()); });
  roots.push_back(game_.error);
  std::vector<std::size_t> used = influences(game_, roots);
  std::ranges::sort(used);
  std::erase_if(facts, [&](Signal fact) {
    return fact != never && !game_.aig.is_gate(fact.node()) &&
           !std::ranges::binary_search(used, leaf_index(fact));
  });
  small_.aig = Aig(used.size());
  Signals leaves(game_.aig.leaves(), never);
  for (const std::size_t index : used) {
    leaves[index] = leaf(kept_.size());
    kept_.push_back(leaf(index));
  }
  Copier copy(game_.aig, small_.aig, leaves);
  small_.error = copy(game_.error);
  for (const std::size_t index : used) {
    if (index < game_.latches()) small_.next.push_back(copy(game_.next[index]));
    if (index >= game_.latches() && index < game_.first_control()) ++small_.inputs;
  }
  small_.initial = small_.aig.all_of(copy(facts));
}

Certificate Simplified::lift(const Certificate& certificate) const {
  assert(certificate.logic.leaves() == kept_.size());
  Aig logic = game_.aig;
  Copier copy(certificate.logic, logic, kept_);
  const Certificate small = copied(certificate, copy);
  Certificate result = {small.winner, Aig()};
  if (small.winner == 0) {
    result.winning_set = logic.both(small.winning_set, invariant_);
    for (const auto& control : forced_) result.controls.emplace_back(control.value_or(never));
    for (std::size_t control = 0; control < small.controls.size(); ++control) {
      result.controls[leaf_index(kept_[small_.first_control() + control]) - game_.first_control()] =
          small.controls[control];
    }
  } else {
    for (const Signal states : first_layers_) result.layers.push_back({states, Signals(game_.inputs, never)});
    for (const Layer& layer : small.layers) {
      Signals inputs(game_.inputs, never);
      for (std::size_t input = 0; input < small_.inputs; ++input) {
        inputs[leaf_index(kept_[small_.latches() + input]) - game_.latches()] = layer.inputs[input];
      }
      result.layers.push_back({layer.states, std::move(inputs)});
    }
  }
  result.logic = std::move(logic);
  if (!certificate.order.empty()) result.order = lift_order(certificate.order);
  return result;
}

// A latch that was merged with another goes next to it.
std::vector<std::uint32_t> Simplified::lift_order(const std::vector<std::uint32_t>& order) const {
  std::vector<std::size_t> places(game_.aig.leaves(), 0);
  for (std::size_t place = 0; place < order.size(); ++place)
    places[leaf_index(kept_[order[place]])] = 2 * (place + 1);
  const auto place_together = [&](const std::vector<std::size_t>& leaves) {
    budget_.poll(game_.aig.size() / 16);
    std::size_t last = 0;
    for (const std::size_t index : leaves) last = std::max(last, places[index]);
    for (const std::size_t index : leaves) {
      if (places[index] == 0) places[index] = last | 1U;
    }
  };
  for (const Signal part : conjuncts(game_.aig, invariant_)) place_together(support(game_.aig, {&part, 1}));
  std::vector<std::uint32_t> lifted(places.size());
  std::iota(lifted.begin(), lifted.end(), 0);
  std::ranges::stable_sort(lifted, {}, [&](std::uint32_t index) { return places[index]; });
  return lifted;
}

}  // namespace haven::circuit
