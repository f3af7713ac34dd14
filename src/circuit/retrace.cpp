#include "circuit/retrace.hpp"

#include "circuit/lost_cubes.hpp"
#include "circuit/strategy.hpp"

namespace haven::circuit {

std::optional<Certificate> retrace(const Game& game, const Certificate& certificate, std::size_t max_effort,
                                   Budget& budget) {
  Statistics unused;
  LostCubes lost(game, budget, unused);
  Strategy strategy(game, certificate, budget);
  std::vector<std::pair<Bits, Bits>> play;
  const auto enter = [&](const Bits& state) {
    const auto input = strategy.input_at(state);
    if (!input) throw std::logic_error("a play has left the layers");
    play.emplace_back(state, *input);
  };
  enter(strategy.start());
  while (!lost.has_initial_state()) {
    if (lost.effort() > max_effort) return std::nullopt;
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
