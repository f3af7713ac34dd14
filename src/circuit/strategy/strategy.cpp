#include "circuit/strategy/strategy.hpp"

namespace haven::circuit {
namespace {

Signals all_signals(const Certificate& certificate) {
  Signals signals = {certificate.winning_set};
  for (const Layer& layer : certificate.layers) {
    signals.push_back(layer.states);
    signals.insert(signals.end(), layer.inputs.begin(), layer.inputs.end());
  }
  return signals;
}

}  // namespace

Strategy::Strategy(const Game& game, const Certificate& certificate, Budget& budget)
    : game_(game),
      certificate_(certificate),
      budget_(budget),
      claims_(certificate.logic, all_signals(certificate)),
      circuit_(game.aig, joined(game.next, {game.error})),
      logic_(game.aig) {}

Bits Strategy::start() {
  Signals leaves;
  for (const auto reset : reset_values(game_)) {
    leaves.push_back(reset ? constant(*reset) : leaf(leaves.size()));
  }
  Aig logic(game_.aig.leaves());
  Copier at_reset(certificate_.logic, logic, leaves);
  Signal is_won = constant(certificate_.winner == 0);
  for (const Layer& layer : certificate_.layers) is_won = logic.either(is_won, at_reset(layer.states));
  Cnf starts(logic, budget_);
  if (!starts.can_hold({Copier(game_.aig, logic)(game_.initial), is_won})) {
    throw GaveUp("the proof has no initial state");
  }
  return starts.values(0, game_.latches());
}

bool Strategy::is_in_set(const Bits& state) {
  budget_.poll(claims_.gates());
  claims_.set_all(0, state);
  claims_.run();
  return certificate_.winner == 0 && claims_.holds(certificate_.winning_set);
}

std::optional<Bits> Strategy::input_at(const Bits& state) {
  if (is_in_set(state)) return std::nullopt;
  for (const Layer& layer : certificate_.layers) {
    if (claims_.holds(layer.states)) return claims_.values(layer.inputs);
  }
  return std::nullopt;
}

std::optional<Bits> Strategy::reply_to(const Bits& state, const Bits& input) {
  if (!replies_) {
    replies_.emplace(logic_, budget_).require(!game_.error);
    if (certificate_.winner == 0) {
      replies_->require(Copier(certificate_.logic, logic_, game_.next)(certificate_.winning_set));
    }
  }
  if (!replies_->can_hold(cube_of(joined(state, input)))) return std::nullopt;
  return replies_->values(game_.first_control(), game_.controls());
}

Strategy::Outcome Strategy::step(const Bits& state, const Bits& input, const Bits& controls) {
  budget_.poll(circuit_.gates());
  circuit_.set_all(0, joined(joined(state, input), controls));
  circuit_.run();
  return {circuit_.values(game_.next), circuit_.holds(game_.error)};
}

}  // namespace haven::circuit
