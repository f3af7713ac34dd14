#include "circuit/strategy/explain.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

#include "circuit/notation.hpp"
#include "circuit/strategy/strategy.hpp"

namespace haven::circuit {
namespace {

std::size_t count_gates(const Aig& logic, const Signals& roots) {
  return static_cast<std::size_t>(
      std::ranges::count_if(cone(logic, roots), [&](Node node) { return logic.is_gate(node); }));
}

std::string describe_loss(const Game& game, const Certificate& certificate, Budget& budget) {
  const auto play = losing_play(game, certificate, budget);
  std::vector<std::string> steps;
  steps.reserve(play.size());
  for (const PlayedStep& step : play) {
    steps.push_back(fmt::format("latches {}: he sets {}, she sets {}", bits_text(game, step.state, 0),
                                bits_text(game, step.input, game.latches()),
                                bits_text(game, step.controls, game.first_control())));
  }
  return fmt::format(
      "Whatever player 0 does, she loses. One such play, by the signals that are 1:\n{}  {}.\n",
      list_steps(steps), !play.empty() && play.back().raises_error ? "which raises the error" : "and so on");
}

}  // namespace

std::vector<PlayedStep> losing_play(const Game& game, const Certificate& certificate, Budget& budget) {
  constexpr std::size_t most_steps = 500;
  Strategy strategy(game, certificate, budget);
  std::vector<PlayedStep> play;
  for (Bits state = strategy.start(); play.size() < most_steps;) {
    const auto input = strategy.input_at(state);
    if (!input) break;
    const auto reply = strategy.reply_to(state, *input);
    play.push_back({state, *input, reply.value_or(Bits(game.controls(), false)), !reply});
    if (!reply) break;
    state = strategy.step(state, *input, *reply).next;
  }
  return play;
}

std::string explain(const Game& game, const Certificate& certificate, Budget& budget) {
  if (certificate.winner == 1) return describe_loss(game, certificate, budget);
  const Signals set = {certificate.winning_set};
  const std::size_t latches = support(certificate.logic, set).size();
  if (latches == 0) return "She can avoid the error in every state.\n";
  return fmt::format("She can stay for ever in a set of safe states, given by {} over {}.\n",
                     count_of(count_gates(certificate.logic, set), "gate"),
                     count_of(latches, "latch", "latches"));
}

}  // namespace haven::circuit
