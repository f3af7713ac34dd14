#include "circuit/engines/initial_order.hpp"

namespace haven::circuit {
namespace {

using solvers::BddVariables;

// The leaves come in the order in which a search backwards from the error meets them. If a latch's next value
// is a small function, the leaves of that function follow the latch, as composition will put them in its
// place.
BddVariables search_order(const Game& game) {
  BddVariables order;
  std::vector<bool> is_placed(game.aig.leaves(), false);
  const auto place = [&](std::size_t index) {
    if (!is_placed[index]) order.push_back(static_cast<std::uint32_t>(index));
    is_placed[index] = true;
  };
  const auto few_leaves = [&](Signal signal) {
    constexpr std::size_t max_signals = 8;
    Signals found = {signal};
    for (std::size_t at = 0; at < found.size() && found.size() < max_signals; ++at) {
      if (!game.aig.is_gate(found[at].node())) continue;
      for (const Signal operand : game.aig.operands(found[at].node())) found.push_back(operand);
    }
    if (found.size() >= max_signals) found.clear();
    std::erase_if(found, [&](Signal part) { return part.node() == 0 || game.aig.is_gate(part.node()); });
    return found;
  };
  for (const std::size_t index : influences(game, {&game.error, 1})) {
    place(index);
    if (index >= game.latches()) continue;
    for (const Signal source : few_leaves(game.next[index])) place(leaf_index(source));
  }
  for (std::size_t index = 0; index < game.aig.leaves(); ++index) place(index);
  return order;
}

/// A node, and the gates and latches that read it.
using Net = std::vector<Node>;

std::vector<Net> nets_of(const Game& game, const std::vector<Node>& nodes) {
  std::vector<Net> nets(game.aig.size());
  for (const Node node : nodes) {
    nets[node].push_back(node);
    if (!game.aig.is_gate(node)) continue;
    for (const Signal operand : game.aig.operands(node)) nets[operand.node()].push_back(node);
  }
  for (std::size_t latch = 0; latch < game.latches(); ++latch) {
    if (const Node source = game.next[latch].node(); source != 0) nets[source].push_back(leaf(latch).node());
  }
  std::erase_if(nets, [](const Net& net) { return net.size() < 2; });
  return nets;
}

/// Moves each node to the mean of its nets' centres. A large net pulls less.
void pull_together(const std::vector<Net>& nets, std::vector<double>& places) {
  std::vector<double> sums(places.size(), 0);
  std::vector<double> weights(places.size(), 0);
  for (const Net& net : nets) {
    double centre = 0;
    for (const Node node : net) centre += places[node];
    centre /= static_cast<double>(net.size());
    const double weight = 1 / static_cast<double>(net.size() - 1);
    for (const Node node : net) {
      sums[node] += weight * centre;
      weights[node] += weight;
    }
  }
  for (Node node = 0; node < places.size(); ++node) {
    if (weights[node] > 0) places[node] = sums[node] / weights[node];
  }
}

}  // namespace

// FORCE (Aloul, Markov and Sakallah, GLSVLSI 2003) improves the order of the search. What is nearest to the
// error then goes to the bottom, from where sifting finds better orders than from the top.
BddVariables initial_order(const Game& game, Budget& budget) {
  constexpr std::size_t most_rounds = 100;
  constexpr std::size_t most_work = 2'000'000;
  BddVariables order = search_order(game);
  std::vector<double> places(game.aig.size(), 0);
  for (std::size_t place = 0; place < order.size(); ++place)
    places[leaf(order[place]).node()] = static_cast<double>(place);
  std::vector<Node> nodes = cone(game.aig, joined(game.next, {game.error}));
  for (const Node node : nodes) {
    if (!game.aig.is_gate(node)) continue;
    const auto [left, right] = game.aig.operands(node);
    places[node] = (places[left.node()] + places[right.node()]) / 2;
  }
  const std::vector<Net> nets = nets_of(game, nodes);
  for (std::size_t round = 0; round < most_rounds && round * nodes.size() < most_work; ++round) {
    budget.poll(game.aig.size());
    pull_together(nets, places);
    std::ranges::stable_sort(nodes, {}, [&](Node node) { return places[node]; });
    for (std::size_t place = 0; place < nodes.size(); ++place)
      places[nodes[place]] = static_cast<double>(place);
  }
  std::ranges::stable_sort(order, {}, [&](std::uint32_t index) { return places[leaf(index).node()]; });
  std::ranges::reverse(order);
  return order;
}

}  // namespace haven::circuit
