#include "circuit/game.hpp"

namespace haven::circuit {

std::vector<std::optional<bool>> reset_values(const Game& game) {
  std::vector<std::optional<bool>> values(game.latches());
  for (const Signal fact : conjuncts(game.aig, game.initial)) {
    if (fact != never && !game.aig.is_gate(fact.node())) values[leaf_index(fact)] = !fact.is_negated();
  }
  return values;
}

std::vector<std::size_t> influences(const Game& game, std::span<const Signal> roots) {
  std::vector<std::size_t> leaves;
  std::vector<bool> is_seen(game.aig.size(), false);
  is_seen[0] = true;
  Signals sources(roots.begin(), roots.end());
  for (std::size_t done = 0; done < sources.size(); ++done) {
    for (std::vector<Node> pending = {sources[done].node()}; !pending.empty();) {
      const Node node = pending.back();
      pending.pop_back();
      if (is_seen[node]) continue;
      is_seen[node] = true;
      if (game.aig.is_gate(node)) {
        for (const Signal operand : game.aig.operands(node)) pending.push_back(operand.node());
        continue;
      }
      leaves.push_back(node - 1);
      if (node - 1 < game.latches()) sources.push_back(game.next[node - 1]);
    }
  }
  return leaves;
}

Signals cube_of(const Bits& values, std::size_t first) {
  Signals cube;
  cube.reserve(values.size());
  for (const bool value : values) cube.push_back(leaf(first + cube.size()).negated_if(!value));
  return cube;
}

}  // namespace haven::circuit
