#include "circuit/proof/parity_certificate.hpp"

#include <fmt/core.h>
#include "circuit/proof/order.hpp"

namespace haven::circuit {
namespace {

std::uint32_t index_below(const JsonValue& value, std::size_t end, std::string_view expectation) {
  const std::int64_t index = value.integer();
  if (index < 0 || std::cmp_greater_equal(index, end)) value.fail(expectation);
  return static_cast<std::uint32_t>(index);
}

}  // namespace

std::string certificate_members(const ParityGame& game, const ParityCertificate& certificate) {
  const solvers::BddForest& layers = certificate.layers;
  std::string text = fmt::format(",\n \"leaves\": [{}, {}],\n \"order\": [{}],\n \"nodes\": [", game.latches,
                                 game.aig.leaves() - game.latches, order_text(layers.order));
  for (std::size_t index = 2; index < layers.nodes.size(); ++index) {
    const auto [latch, low, high] = layers.nodes[index];
    text += fmt::format("{}[{},{},{}]", index == 2 ? "" : ",", latch, low, high);
  }
  text += "],\n \"layers\": [";
  for (std::size_t index = 1; index < layers.roots.size(); ++index) {
    text += fmt::format("{}[{},{}]", index == 1 ? "" : ",", layers.roots[index], certificate.targets[index]);
  }
  return text + "]";
}

ParityCertificate read_members(const ParityGame& game, const JsonValue& root, int winner, Budget& budget) {
  const std::size_t leaves = game.aig.leaves();
  const auto counts = root.at("leaves").items(2, "the numbers of latches and of bits of arguments");
  if (std::cmp_not_equal(counts[0].integer(), game.latches) ||
      std::cmp_not_equal(counts[1].integer(), leaves - game.latches)) {
    throw ForeignCertificate(fmt::format(
        "it is for a circuit with {} latches and {} bits of arguments, and this one has {} and {}",
        counts[0].integer(), counts[1].integer(), game.latches, leaves - game.latches));
  }
  ParityCertificate certificate = {winner};
  solvers::BddForest& layers = certificate.layers;
  layers.order = read_order(root.at("order").items(), leaves + game.latches, "variable");
  std::vector<bool> is_placed(leaves + game.latches, false);
  for (const std::uint32_t index : layers.order) is_placed[index] = true;
  for (std::size_t index = 0; index < leaves; ++index) {
    if (!is_placed[index]) root.at("order").fail(fmt::format("the order lacks the leaf {}", index));
  }
  const auto node = [&](const JsonValue& value) {
    return index_below(value, layers.nodes.size(), "expected 0, 1 or the number of an earlier node");
  };
  for (const JsonValue& item : root.at("nodes").items()) {
    budget.poll(16);
    const auto parts = item.items(3, "a node [latch, low, high]");
    layers.nodes.push_back({index_below(parts[0], game.latches, "expected the index of a latch"),
                            node(parts[1]), node(parts[2])});
  }
  const auto items = root.at("layers").items();
  for (const JsonValue& item : items) {
    const auto parts = item.items(2, "a layer [node, target]");
    layers.roots.push_back(node(parts[0]));
    certificate.targets.push_back(index_below(parts[1], items.size() + 1, "expected the number of a layer"));
  }
  return certificate;
}

}  // namespace haven::circuit
