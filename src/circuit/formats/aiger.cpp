#include "circuit/formats/aiger.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace haven::circuit {
namespace {

/// Seven bits to a byte, the lowest first. All bytes but the last have their high bit set.
std::string in_septets(std::uint32_t number) {
  std::string bytes;
  for (; number >= 0x80; number >>= 7U) bytes += static_cast<char>(number | 0x80U);
  return bytes + static_cast<char>(number);
}

/// The literals and names of the game's leaves.
std::vector<AigerFile::Input> leaves_of(const AigerFile& file) {
  std::vector<AigerFile::Input> leaves;
  const auto add = [&](std::uint32_t literal, const std::string& name, char kind, std::size_t position) {
    leaves.push_back({literal, name.empty() ? fmt::format("{}{}", kind, position) : name});
  };
  for (const auto& latch : file.latches) add(latch.literal, latch.name, 'l', leaves.size());
  for (const bool controllable : {false, true}) {
    for (std::size_t position = 0; position < file.inputs.size(); ++position) {
      const AigerFile::Input& input = file.inputs[position];
      if (input.is_controllable() == controllable) add(input.literal, input.name, 'i', position);
    }
  }
  return leaves;
}

}  // namespace

std::vector<std::string> warnings_about(const AigerFile& file) {
  std::vector<std::string> doubtful;
  for (const auto& input : file.inputs) {
    if (input.is_controllable_for_syntcomp() && !input.is_controllable()) doubtful.push_back(input.name);
  }
  if (!doubtful.empty()) {
    const std::string rest = doubtful[0].substr(std::string_view("controllable").size());
    return {
        fmt::format("the input {} is player 1's, as its name does not start with 'controllable_', although "
                    "SYNTCOMP's checker "
                    "takes it for a control; to give it to player 0, rename it to {}{}",
                    quote(doubtful[0]), quote("controllable_" + rest),
                    doubtful.size() == 1
                        ? ""
                        : fmt::format(", and likewise {}", count_of(doubtful.size() - 1, "more input")))};
  }
  if (std::ranges::any_of(file.inputs, &AigerFile::Input::is_controllable)) return {};
  return {
      "no input's name starts with 'controllable_', so player 0 has no choice; rename each of her inputs "
      "from NAME "
      "to controllable_NAME, and write the file with its symbols"};
}

Game to_game(AigerFile file) {
  const auto leaves = leaves_of(file);
  Game game = {Aig(leaves.size()), 0, {}};
  Signals signals = {never};
  const auto define = [&](std::uint32_t literal, Signal signal) {
    if (signals.size() <= literal / 2) signals.resize((literal / 2) + 1);
    signals[literal / 2] = signal;
  };
  const auto signal_of = [&](std::uint32_t literal) {
    return signals[literal / 2].negated_if(literal % 2 != 0);
  };
  for (const auto& [literal, name] : leaves) {
    define(literal, leaf(game.names.size()));
    game.names.push_back(name);
  }
  for (const std::uint32_t index : file.gate_order) {
    const AigerFile::Gate& gate = file.gates[index];
    define(gate.literal, game.aig.both(signal_of(gate.left), signal_of(gate.right)));
  }
  for (const auto& latch : file.latches) {
    game.next.push_back(signal_of(latch.next));
    if (latch.reset <= 1) {
      game.initial = game.aig.both(game.initial, signal_of(latch.literal).negated_if(latch.reset == 0));
    }
  }
  for (const auto& input : file.inputs) game.inputs += input.is_controllable() ? 0U : 1U;
  for (const auto& error : file.errors()) game.error = game.aig.either(game.error, signal_of(error.literal));
  game.file = std::make_shared<const AigerFile>(std::move(file));
  return game;
}

AigerFile with_controller(const AigerFile& file, const Aig& logic, const Controls& functions) {
  Signals controls;
  for (const auto& function : functions) {
    if (!function) throw std::logic_error("a control has no function");
    controls.push_back(*function);
  }
  AigerFile solution = file;
  std::erase_if(solution.inputs, [](const AigerFile::Input& input) { return input.is_controllable(); });

  const auto leaves = leaves_of(file);
  std::vector<std::uint32_t> literals(logic.size(), 0);
  for (std::size_t index = 0; index < leaves.size(); ++index) literals[index + 1] = leaves[index].literal;
  const auto control_literal = [&](std::size_t control) {
    return leaves[leaves.size() - controls.size() + control].literal;
  };
  const auto literal_of = [&](Signal signal) {
    return literals[signal.node()] + (signal.is_negated() ? 1 : 0);
  };
  // A gate that computes a control takes that control's literal, which saves a buffer.
  for (std::size_t control = 0; control < controls.size(); ++control) {
    const Signal signal = controls[control];
    if (logic.is_gate(signal.node()) && !signal.is_negated()) {
      literals[signal.node()] = control_literal(control);
    }
  }
  for (const Node node : cone(logic, controls)) {
    if (!logic.is_gate(node)) continue;
    if (literals[node] == 0) literals[node] = 2 * ++solution.max_variable;
    const auto [left, right] = logic.operands(node);
    solution.gates.push_back({literals[node], literal_of(left), literal_of(right)});
  }
  for (std::size_t control = 0; control < controls.size(); ++control) {
    const std::uint32_t value = literal_of(controls[control]);
    if (value != control_literal(control)) solution.gates.push_back({control_literal(control), value, 1});
  }

  return solution;
}

std::string write_aiger(const AigerFile& file, bool is_binary) {
  std::string text =
      fmt::format("{} {} {} {} {} {}{}\n", is_binary ? "aig" : "aag", file.max_variable, file.inputs.size(),
                  file.latches.size(), file.outputs.size(), file.gates.size(),
                  file.properties.empty() ? "" : fmt::format(" {}", file.properties.size()));
  std::string symbols;
  const auto name = [&](char kind, std::size_t position, const std::string& symbol) {
    if (!symbol.empty()) symbols += fmt::format("{}{} {}\n", kind, position, symbol);
  };
  for (std::size_t position = 0; const auto& input : file.inputs) {
    if (!is_binary) text += fmt::format("{}\n", input.literal);
    name('i', position++, input.name);
  }
  for (std::size_t position = 0; const auto& latch : file.latches) {
    if (!is_binary) text += fmt::format("{} ", latch.literal);
    text += fmt::format("{}{}\n", latch.next, latch.reset == 0 ? "" : fmt::format(" {}", latch.reset));
    name('l', position++, latch.name);
  }
  for (const char kind : {'o', 'b'}) {
    for (std::size_t position = 0; const auto& output : kind == 'o' ? file.outputs : file.properties) {
      text += fmt::format("{}\n", output.literal);
      name(kind, position++, output.name);
    }
  }
  for (const auto& gate : file.gates) {
    text += is_binary ? in_septets(gate.literal - gate.left) + in_septets(gate.left - gate.right)
                      : fmt::format("{} {} {}\n", gate.literal, gate.left, gate.right);
  }
  return text + symbols;
}

}  // namespace haven::circuit
