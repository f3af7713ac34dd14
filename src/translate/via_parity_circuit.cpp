#include "translate/via_parity_circuit.hpp"

#include "circuit/engines/symbolic.hpp"
#include "circuit/proof/parity_checker.hpp"
#include "circuit/strategy/parity_strategy.hpp"
#include "model/notation.hpp"
#include "model/strategy/explain.hpp"
#include "terms/evaluate.hpp"
#include "translate/state_set.hpp"

namespace haven::translate {
namespace {

StateSet last_layer(const ViaParityCircuit& answer) {
  const StateBits& bits = answer.translation.bits;
  circuit::Aig all(bits.latches);
  const Signal last = circuit::to_signals(answer.certificate.layers, all).back();
  StateSet set = {bits, circuit::Aig(bits.latches)};
  set.states = circuit::Copier(all, set.logic)(last);
  return set;
}

}  // namespace

std::optional<std::string> find_flaw(const model::Game& game, const ViaParityCircuit& answer,
                                     Budget& budget) {
  const auto text_of = [&](const circuit::Bits& state) {
    return "'" + state_text(game, answer.translation.bits.decode(state)) + "'";
  };
  return find_flaw(answer.translation.game, answer.certificate, text_of, budget);
}

std::string explain(const model::Game& game, const ViaParityCircuit& answer, Budget& budget) {
  if (winner_of(answer) == 0) return describe_boxes(game, 0, last_layer(answer), budget);
  const StateBits& bits = answer.translation.bits;
  const circuit::ParityStrategy strategy(answer.translation.game, answer.certificate, budget);
  const auto move = [&](const terms::Values& state) {
    const auto next = strategy.successor(bits.encode(state));
    return next ? std::optional(bits.decode(*next)) : std::nullopt;
  };
  // From the first layer that closes loops on, she can hold out for ever.
  std::size_t endless = 1;
  while (endless < answer.certificate.targets.size() && answer.certificate.targets[endless] < endless)
    ++endless;
  const auto depths = [&](const std::vector<terms::Values>& states) {
    std::vector<std::size_t> layers(states.size());
    std::ranges::transform(states, layers.begin(), [&](const terms::Values& state) {
      return std::min(strategy.layer_of(bits.encode(state)).value_or(0), endless);
    });
    return layers;
  };
  const terms::Values start = bits.decode(strategy.start().value_or(circuit::Bits(bits.latches)));
  return describe_play(game, sample_play(game, {1, start, move, depths}, budget));
}

Validation validate(const model::Game& game, const ViaParityCircuit& answer, std::size_t max_vertices,
                    Budget& budget) {
  return validate_set(game, last_layer(answer), winner_of(answer), max_vertices, budget);
}

model::Strategy strategy_of(const model::Game& game, const ViaParityCircuit& answer, Budget& budget) {
  const StateBits& bits = answer.translation.bits;
  const int winner = winner_of(answer);
  const auto strategy =
      std::make_shared<const circuit::ParityStrategy>(answer.translation.game, answer.certificate, budget);
  const auto covers = [strategy, &bits](const terms::Values& state) {
    return strategy->layer_of(bits.encode(state)).has_value();
  };
  const auto next_set = [strategy, winner, &game, &bits](const terms::Values& state) {
    if (!holds(owned_by(game, winner), state)) return Term();
    const auto next = strategy->successor(bits.encode(state));
    return next ? only(game, bits.decode(*next)) : terms::truth(false);
  };
  const auto start = strategy->start();
  return {winner, start ? bits.decode(*start) : terms::Values(), covers, next_set};
}

model::ProvedStates proved_states(const model::Game& game, const ViaParityCircuit& answer, Budget& budget) {
  return as_proved_states(game, last_layer(answer), budget);
}

std::string write_certificate(const model::Game& /*game*/, const ViaParityCircuit& answer) {
  return certificate_opening(model::Game::kind, winner_of(answer)) + ",\n \"via\": \"parity circuit\"" +
         certificate_members(answer.translation.game, answer.certificate) + "}\n";
}

ViaParityCircuit read_via_parity_circuit(const model::Game& game, const CertificateReader& reader,
                                         Budget& budget) {
  if (game.goal != model::Goal::parity) {
    throw ForeignCertificate("it is for a parity objective, and this game has none");
  }
  if (const auto obstacle = obstacle_to_bits(game)) {
    throw ForeignCertificate("it is by way of a circuit, but " + *obstacle);
  }
  ParityCircuit translation = to_parity_circuit(game, budget);
  auto certificate = read_members(translation.game, reader.root(), reader.winner(), budget);
  return {std::move(translation), std::move(certificate)};
}

}  // namespace haven::translate
