#include "circuit/engines/bdd_step.hpp"

#include "circuit/engines/initial_order.hpp"

namespace haven::circuit {
namespace {

/// On a smaller set, nothing pays but to substitute all functions at once.
constexpr std::size_t least_set_nodes = 64;
/// Each function that is put off costs a pass over the set.
constexpr std::size_t most_put_off = 32;
constexpr std::size_t least_nodes_to_put_off = 5;

bool has_next_values(const Game& game) {
  return game.aig.leaves() + game.latches() <= solvers::BddManager::max_variables;
}

std::uint32_t next_value(const Game& game, std::uint32_t latch) {
  return static_cast<std::uint32_t>(game.aig.leaves() + latch);
}

}  // namespace

solvers::BddManager manager_for(const Game& game, Budget& budget) {
  BddVariables order;
  for (const std::uint32_t index : initial_order(game, budget)) {
    order.push_back(index);
    if (index < game.latches() && has_next_values(game)) order.push_back(next_value(game, index));
  }
  std::vector<bool> is_glued(game.aig.leaves(), false);
  is_glued.resize(order.size(), true);
  return {std::move(order), budget, std::move(is_glued)};
}

void BddStep::add(const BddVariables& latches) {
  Signals functions;
  for (const std::uint32_t latch : latches) functions.push_back(game_.next[latch]);
  next_ = joined(std::move(next_), to_bdds(game_.aig, functions));
  latches_ = joined(std::move(latches_), latches);
}

Bdd BddStep::preimage(const Bdd& states) const {
  if (states.nodes() < least_set_nodes || !has_next_values(game_)) return compose(states, latches_, next_);
  BddVariables read = support(states);
  std::ranges::sort(read);
  std::vector<std::pair<std::size_t, std::size_t>> by_size;
  for (std::size_t index = 0; index < next_.size(); ++index) {
    if (!std::ranges::binary_search(read, latches_[index])) continue;
    if (const std::size_t nodes = next_[index].nodes(); nodes >= least_nodes_to_put_off)
      by_size.emplace_back(nodes, index);
  }
  std::ranges::sort(by_size);
  std::vector<Bdd> next = next_;
  std::vector<std::pair<std::uint32_t, Bdd>> put_off;
  for (const auto& [nodes, index] : std::span(by_size).last(std::min(by_size.size(), most_put_off))) {
    const std::uint32_t variable = next_value(game_, latches_[index]);
    put_off.emplace_back(variable, std::exchange(next[index], Bdd::variable(variable)));
  }
  Bdd steps = compose(states, latches_, next);
  for (const auto& [variable, function] : put_off) steps = compose(steps, variable, function);
  return steps;
}

}  // namespace haven::circuit
