#include "translate/via_circuit.hpp"

#include "circuit/proof/checker.hpp"
#include "circuit/strategy/strategy.hpp"
#include "model/strategy/explain.hpp"
#include "terms/evaluate.hpp"
#include "translate/state_set.hpp"

namespace haven::translate {
namespace {

/// Empty unless the circuit's player 0 wins.
StateSet winning_set(const ViaCircuit& answer) {
  const circuit::Certificate& certificate = answer.certificate;
  return {answer.translation.bits, certificate.logic,
          certificate.winner == 0 ? certificate.winning_set : circuit::never};
}

/// The values that a set of one state gives the variables.
terms::Values only_state(const model::Game& game, const Term& set) {
  terms::Bounds bounds(set);
  terms::Values state;
  for (const Term& variable : game.state) state.push_back(bounds.of(variable).low.value_or(0));
  return state;
}

/// For each state, the index of the first layer that has it.
std::vector<std::size_t> first_layers(const StateBits& bits, circuit::Simulator& simulator,
                                      const Signals& layers, const std::vector<terms::Values>& states) {
  using Runs = circuit::Simulator::Runs;
  constexpr std::size_t width = std::numeric_limits<Runs>::digits;
  std::vector<std::size_t> indices;
  for (std::size_t first = 0; first < states.size(); first += width) {
    const std::size_t count = std::min(width, states.size() - first);
    std::vector<Runs> latches(bits.latches);
    for (std::size_t run = 0; run < count; ++run) {
      const circuit::Bits state = bits.encode(states[first + run]);
      for (std::size_t latch = 0; latch < bits.latches; ++latch) latches[latch] |= Runs{state[latch]} << run;
    }
    for (std::size_t latch = 0; latch < bits.latches; ++latch) simulator.set(latch, latches[latch]);
    simulator.run();
    for (std::size_t run = 0; run < count; ++run) {
      const auto layer = std::ranges::find_if(layers, [&](Signal set) { return simulator.holds(set, run); });
      indices.push_back(static_cast<std::size_t>(layer - layers.begin()));
    }
  }
  return indices;
}

}  // namespace

std::optional<std::string> find_flaw(const model::Game& /*game*/, const ViaCircuit& answer, Budget& budget) {
  const auto flaw = find_flaw(answer.translation.game, answer.certificate, budget);
  return flaw ? std::optional("on the game's circuit, " + *flaw) : std::nullopt;
}

std::string explain(const model::Game& game, const ViaCircuit& answer, Budget& budget) {
  if (answer.certificate.winner == 0) return describe_boxes(game, answer.winner, winning_set(answer), budget);
  const model::Strategy strategy = strategy_of(game, answer, budget);
  Signals layers;
  for (const circuit::Layer& layer : answer.certificate.layers) layers.push_back(layer.states);
  circuit::Simulator simulator(answer.certificate.logic, layers);
  const auto move = [&](const terms::Values& state) { return only_state(game, strategy.next_set(state)); };
  const auto depths = [&](const std::vector<terms::Values>& states) {
    return first_layers(answer.translation.bits, simulator, layers, states);
  };
  return describe_play(
      game, sample_play(game, {answer.winner, strategy.start, move, depths, simulator.gates()}, budget));
}

Validation validate(const model::Game& game, const ViaCircuit& answer, std::size_t max_vertices,
                    Budget& budget) {
  return validate_set(game, winning_set(answer), answer.winner, max_vertices, budget);
}

model::Strategy strategy_of(const model::Game& game, const ViaCircuit& answer, Budget& budget) {
  const ModelCircuit& translation = answer.translation;
  const auto strategy = std::make_shared<circuit::Strategy>(translation.game, answer.certificate, budget);
  // A step of the circuit is a move of one player, and what the other sets makes no difference.
  const auto advance = [strategy, &translation](const circuit::Bits& state) {
    const circuit::Bits input =
        strategy->input_at(state).value_or(circuit::Bits(translation.game.inputs, false));
    const circuit::Bits reply =
        strategy->reply_to(state, input).value_or(circuit::Bits(translation.game.controls(), false));
    return translation.bits.decode(strategy->step(state, input, reply).next);
  };
  const auto covers = [strategy, &translation](const terms::Values& state) {
    return strategy->is_in_set(translation.bits.encode(state));
  };
  const auto next_set = [advance, &game, &answer](const terms::Values& state) {
    return holds(owned_by(game, answer.winner), state)
               ? only(game, advance(answer.translation.bits.encode(state)))
               : Term();
  };
  const circuit::Bits first = strategy->start();
  return {answer.winner,
          translation.bits.has_begun == circuit::always ? translation.bits.decode(first) : advance(first),
          covers, next_set};
}

model::ProvedStates proved_states(const model::Game& game, const ViaCircuit& answer, Budget& budget) {
  StateSet claimed = winning_set(answer);
  for (const circuit::Layer& layer : answer.certificate.layers) {
    claimed.states = claimed.logic.either(claimed.states, layer.states);
  }
  return as_proved_states(game, std::move(claimed), budget);
}

std::string write_certificate(const model::Game& /*game*/, const ViaCircuit& answer) {
  return certificate_opening(model::Game::kind, answer.winner) + ",\n \"via\": \"circuit\"" +
         certificate_members(answer.translation.game, answer.certificate) + "}\n";
}

ViaCircuit read_via_circuit(const model::Game& game, const CertificateReader& reader, Budget& budget) {
  if (const auto obstacle = obstacle_to_circuit(game)) {
    throw ForeignCertificate("it is by way of a circuit, but " + *obstacle);
  }
  ModelCircuit translation = to_circuit(game, budget);
  auto certificate =
      read_members(translation.game, reader.root(), counterpart(game, reader.winner()), budget);
  return {std::move(translation), std::move(certificate), reader.winner()};
}

}  // namespace haven::translate
