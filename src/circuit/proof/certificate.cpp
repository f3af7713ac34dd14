#include "circuit/proof/certificate.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "circuit/proof/order.hpp"

namespace haven::circuit {

Certificate copied(const Certificate& certificate, Copier& copy) {
  Certificate result = {certificate.winner, Aig(), copy(certificate.winning_set)};
  for (const auto& control : certificate.controls) {
    result.controls.push_back(control ? std::optional(copy(*control)) : std::nullopt);
  }
  for (const Layer& layer : certificate.layers) {
    result.layers.push_back({copy(layer.states), copy(layer.inputs)});
  }
  return result;
}

std::optional<std::string> flaw_in_form(const Game& game, const Certificate& certificate) {
  const auto reads_latches_only = [&](const Signals& signals) {
    return std::ranges::all_of(support(certificate.logic, signals),
                               [&](std::size_t index) { return index < game.latches(); });
  };
  if (!reads_latches_only({certificate.winning_set})) return "the winning set reads more than the latches";
  Signals in_layers;
  for (const Layer& layer : certificate.layers) {
    in_layers.push_back(layer.states);
    in_layers.insert(in_layers.end(), layer.inputs.begin(), layer.inputs.end());
  }
  if (!reads_latches_only(in_layers)) return "a layer reads more than the latches";
  Signals functions;
  for (const auto& function : certificate.controls) functions.push_back(function.value_or(never));
  for (const std::size_t index : support(certificate.logic, functions)) {
    if (index >= game.first_control() && certificate.controls[index - game.first_control()])
      return "a control's function reads a control that has one too";
  }
  return std::nullopt;
}

Signals leaves_with_controls(const Certificate& certificate) {
  Signals leaves = identity(certificate.logic);
  std::size_t index = leaves.size() - certificate.controls.size();
  for (const auto& function : certificate.controls) {
    leaves[index] = function.value_or(leaves[index]);
    ++index;
  }
  return leaves;
}

std::string certificate_members(const Game& game, const Certificate& certificate) {
  Aig logic(game.aig.leaves());
  Copier copy(certificate.logic, logic);
  const Certificate used = copied(certificate, copy);
  std::string text = fmt::format(",\n \"leaves\": [{}, {}, {}],\n \"gates\": [", game.latches(), game.inputs,
                                 game.controls());
  for (auto gate = static_cast<Node>(logic.leaves() + 1); gate < logic.size(); ++gate) {
    const auto [left, right] = logic.operands(gate);
    text += fmt::format("{}[{},{}]", gate == logic.leaves() + 1 ? "" : ",", left.code, right.code);
  }
  const std::string order =
      certificate.order.empty() ? "" : fmt::format(",\n \"order\": [{}]", order_text(certificate.order));
  std::vector<std::string> items;
  if (used.winner == 0) {
    for (const auto& control : used.controls) items.push_back(control ? std::to_string(control->code) : "-1");
    text += fmt::format("],\n \"winning_set\": {},\n \"controls\": [{}]", used.winning_set.code, join(items));
    return text + order;
  }
  for (const Layer& layer : used.layers) {
    std::vector<std::string> inputs;
    inputs.reserve(layer.inputs.size());
    for (const Signal input : layer.inputs) inputs.push_back(std::to_string(input.code));
    items.push_back(fmt::format("[{}, [{}]]", layer.states.code, join(inputs, ",")));
  }
  return text + fmt::format("],\n \"layers\": [{}]", join(items, ",\n  ")) + order;
}

std::string write_certificate(const Game& game, const Certificate& certificate) {
  return certificate_opening(Game::kind, certificate.winner) + certificate_members(game, certificate) + "}\n";
}

Certificate read_members(const Game& game, const JsonValue& root, int winner, Budget& budget) {
  const auto counts = root.at("leaves").items(3, "the numbers of latches, inputs and controls");
  const std::array expected = {game.latches(), game.inputs, game.controls()};
  if (!std::ranges::equal(counts, expected, [](const JsonValue& count, std::size_t size) {
        return std::cmp_equal(count.integer(), size);
      })) {
    throw ForeignCertificate(fmt::format(
        "it is for a circuit with {} latches, {} inputs and {} controls, and this one has {}, {} and {}",
        counts[0].integer(), counts[1].integer(), counts[2].integer(), expected[0], expected[1],
        expected[2]));
  }
  Certificate certificate = {winner, Aig(game.aig.leaves())};
  Signals signals = {never};
  for (std::size_t index = 0; index < game.aig.leaves(); ++index) signals.push_back(leaf(index));
  const auto signal = [&](const JsonValue& value) {
    budget.poll(8);
    const std::int64_t code = value.integer();
    if (code < 0 || std::cmp_greater_equal(code / 2, signals.size())) {
      value.fail("expected the literal of a leaf or of an earlier gate");
    }
    return signals[static_cast<std::size_t>(code / 2)].negated_if(code % 2 != 0);
  };
  for (const JsonValue& gate : root.at("gates").items()) {
    const auto operands = gate.items(2, "a gate [left, right]");
    signals.push_back(certificate.logic.both(signal(operands[0]), signal(operands[1])));
  }
  if (const std::size_t leaves = game.aig.leaves(); root.has("order"))
    certificate.order = read_order(root.at("order").items(leaves, "each leaf's index"), leaves, "leaf");
  if (certificate.winner == 0) {
    certificate.winning_set = signal(root.at("winning_set"));
    for (const JsonValue& control :
         root.at("controls").items(game.controls(), "a literal or -1 for each control")) {
      certificate.controls.push_back(control.integer() == -1 ? std::nullopt : std::optional(signal(control)));
    }
    return certificate;
  }
  for (const JsonValue& entry : root.at("layers").items()) {
    const auto parts = entry.items(2, "a layer [states, inputs]");
    Layer layer = {signal(parts[0]), {}};
    for (const JsonValue& input : parts[1].items(game.inputs, "a literal for each input")) {
      layer.inputs.push_back(signal(input));
    }
    certificate.layers.push_back(std::move(layer));
  }
  return certificate;
}

}  // namespace haven::circuit
