#include "circuit/strategy/parity_strategy.hpp"

#include "circuit/cnf.hpp"
#include "circuit/engines/symbolic.hpp"

namespace haven::circuit {

ParityStrategy::ParityStrategy(const ParityGame& game, const ParityCertificate& certificate, Budget& budget)
    : game_(game),
      certificate_(certificate),
      budget_(budget),
      logic_(game.aig),
      layers_(to_signals(certificate.layers, logic_)) {}

std::optional<Bits> ParityStrategy::start() const {
  Cnf starts(logic_, budget_);
  if (!starts.can_hold({game_.initial, layers_.back()})) return std::nullopt;
  return starts.values(0, game_.latches);
}

std::optional<std::size_t> ParityStrategy::layer_of(const Bits& state) const {
  const solvers::BddForest& forest = certificate_.layers;
  for (std::size_t index = 0; index < forest.roots.size(); ++index) {
    budget_.poll(state.size());
    std::uint32_t at = forest.roots[index];
    while (at >= 2) at = state[forest.nodes[at].variable] ? forest.nodes[at].high : forest.nodes[at].low;
    if (at == 1) return index;
  }
  return std::nullopt;
}

std::optional<Bits> ParityStrategy::successor(const Bits& state) const {
  const auto layer = layer_of(state);
  if (!layer) return std::nullopt;
  // With the latches fixed, little logic is left, and it reads only the arguments.
  Aig here(game_.aig.leaves());
  Copier copy(game_.aig, here, constants(state));
  for (const ParityGame::Move& move : game_.moves) {
    const Signal guard = copy(move.guard);
    if (guard == never) continue;
    const Signals next = copy(move.next);
    const Signal arrives = move.player == certificate_.winner
                               ? Copier(logic_, here, next)(layers_[certificate_.targets[*layer]])
                               : always;
    Cnf arguments(here, budget_);
    if (arrives == never || !arguments.can_hold({guard, arrives})) continue;
    Simulator simulator(here, next);
    simulator.set_all(0, arguments.values(0, here.leaves()));
    simulator.run();
    return simulator.values(next);
  }
  return std::nullopt;
}

}  // namespace haven::circuit
