#include "circuit/strategy/c_header.hpp"

#include <fmt/core.h>

#include "base/c_text.hpp"

namespace haven::circuit {
namespace {

constexpr std::string_view about =
    R"( * Latches, player 1's inputs and her controls are arrays of truth values, with the indices @_LATCH_...,
 * @_INPUT_... and @_CONTROL_.... It is exact in every state that can be reached by safe moves.
)";

constexpr std::string_view correct_function = R"(
/* Leaves safe controls as they are, and else sets those of $_pick. Returns whether they are then safe. */
static inline bool $_correct(const bool *latches, const bool *inputs, bool *controls) {
  if ($_is_safe(latches, inputs, controls)) return true;
  $_pick(latches, inputs, controls);
  return $_is_safe(latches, inputs, controls);
}
)";

std::string value_of(Signal signal) {
  if (signal.node() == 0) return signal.is_negated() ? "true" : "false";
  return fmt::format("{}n{}", signal.is_negated() ? "!" : "", signal.node());
}

/// A constant for each node that `roots` need.
std::string statements(const Game& game, const Aig& logic, const Signals& roots) {
  std::string text = "  (void)latches, (void)inputs, (void)controls;\n";
  for (const Node node : cone(logic, roots)) {
    const std::size_t index = node - 1;
    std::string value = fmt::format("latches[{}]", index);
    if (index >= game.latches()) value = fmt::format("inputs[{}]", index - game.latches());
    if (index >= game.first_control()) value = fmt::format("controls[{}]", index - game.first_control());
    if (logic.is_gate(node)) {
      value = fmt::format("{} && {}", value_of(logic.operands(node)[0]), value_of(logic.operands(node)[1]));
    }
    text += fmt::format("  const bool n{} = {};\n", node, value);
  }
  return text;
}

}  // namespace

std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix) {
  if (certificate.controls.size() != game.controls() ||
      std::ranges::count(certificate.controls, std::optional<Signal>()) > 0) {
    throw InputError(
        "this certificate lacks a function for a control; 'haven solve --controller' makes one that has all");
  }
  const auto names = [&](std::string_view kind, std::size_t first, std::size_t count) {
    const auto some = std::span(game.names).subspan(first, count);
    return c_names(kind, {some.begin(), some.end()});
  };
  Aig logic = game.aig;
  const Signal stays =
      logic.both(!game.error, Copier(certificate.logic, logic, game.next)(certificate.winning_set));
  Signals controls;
  std::string assignments;
  for (const auto& function : certificate.controls) {
    assignments += fmt::format("  controls[{}] = {};\n", controls.size(), value_of(function.value_or(never)));
    controls.push_back(function.value_or(never));
  }
  return c_header(
      about,
      names("latch", 0, game.latches()) + names("input", game.latches(), game.inputs) +
          names("control", game.first_control(), game.controls()) +
          fmt::format(
              "/* Sets her controls. */\nstatic inline void $_pick(const bool *latches, const bool *inputs, "
              "bool *controls) {{\n{}{}}}\n\n"
              "/* Whether these controls raise no error, and she is known to avoid it for ever after. */\n"
              "static inline bool $_is_safe(const bool *latches, const bool *inputs, const bool *controls) "
              "{{\n{}  return {};\n}}\n",
              statements(game, certificate.logic, controls), assignments, statements(game, logic, {stays}),
              value_of(stays)) +
          std::string(correct_function),
      prefix);
}

}  // namespace haven::circuit
