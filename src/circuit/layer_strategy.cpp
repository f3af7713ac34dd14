#include "circuit/layer_strategy.hpp"

#include "circuit/cnf.hpp"

namespace haven::circuit {
namespace {

Signals all_signals(const Certificate& certificate) {
  Signals signals;
  for (const Layer& layer : certificate.layers) {
    signals.push_back(layer.states);
    signals.insert(signals.end(), layer.inputs.begin(), layer.inputs.end());
  }
  return signals;
}

}  // namespace

LayerStrategy::LayerStrategy(const Game& game, const Certificate& certificate, Budget& budget)
    : game_(game),
      certificate_(certificate),
      budget_(budget),
      simulator_(certificate.logic, all_signals(certificate)) {
  for (const Layer& layer : certificate.layers) sets_.push_back(layer.states);
}

Bits LayerStrategy::start() {
  Signals leaves;
  for (const auto reset : reset_values(game_)) {
    leaves.push_back(reset ? constant(*reset) : leaf(leaves.size()));
  }
  Aig logic(game_.aig.leaves());
  const Signal is_lost = logic.any_of(Copier(certificate_.logic, logic, leaves)(sets_));
  Cnf starts(logic, budget_);
  if (!starts.can_hold({Copier(game_.aig, logic)(game_.initial), is_lost})) {
    throw GaveUp("no layer has an initial state");
  }
  return starts.values(0, game_.latches());
}

std::optional<Bits> LayerStrategy::input_at(const Bits& state) {
  budget_.poll(simulator_.gates());
  simulator_.set_all(0, state);
  simulator_.run();
  for (const Layer& layer : certificate_.layers) {
    if (simulator_.holds(layer.states)) return simulator_.values(layer.inputs);
  }
  return std::nullopt;
}

}  // namespace haven::circuit
