#include "translate/via_circuit.hpp"

#include <fmt/core.h>

#include "circuit/cnf.hpp"
#include "circuit/proof/checker.hpp"
#include "circuit/strategy/explain.hpp"
#include "circuit/strategy/strategy.hpp"
#include "graph/engines/bounds.hpp"
#include "model/codec.hpp"
#include "model/notation.hpp"
#include "model/state_space.hpp"
#include "model/strategy/explain.hpp"

#include "terms/evaluate.hpp"
#include "translate/arithmetic.hpp"

namespace haven::translate {
namespace {

void define_state(const model::Game& game, const ModelCircuit& translation, Arithmetic& arithmetic) {
  for (const Term& variable : game.state) {
    const Field& field = translation.fields[variable->index];
    Word word = {{}, field.low};
    for (std::size_t bit = 0; bit < field.width; ++bit) word.bits.push_back(circuit::leaf(field.first + bit));
    arithmetic.define(variable, std::move(word));
  }
}

/// The states that the certificate claims for its winner.
Signal claimed_states(const circuit::Certificate& certificate, circuit::Aig& logic) {
  Signal states = certificate.winner == 0 ? certificate.winning_set : circuit::never;
  for (const circuit::Layer& layer : certificate.layers) states = logic.either(states, layer.states);
  return states;
}

/// Covers a set of the circuit's states with boxes: a range for each of the model's variables.
class Boxes {
 public:
  Boxes(const model::Game& game, const ViaCircuit& answer, Budget& budget)
      : game_(game),
        translation_(answer.translation),
        logic_(answer.certificate.logic),
        arithmetic_(logic_, budget),
        uncovered_(logic_, budget),
        outside_(logic_, budget) {
    define_state(game, translation_, arithmetic_);
    const Signal is_state = logic_.both(translation_.has_begun, arithmetic_.truth(game.domain));
    uncovered_.require(logic_.both(is_state, answer.certificate.winning_set));
    outside_.require(logic_.both(is_state, !answer.certificate.winning_set));
  }

  /// The next box; the first has an initial state.
  std::optional<Term> next() {
    const Signal wanted =
        std::exchange(is_first_, false) ? arithmetic_.truth(game_.initial) : circuit::always;
    if (!uncovered_.can_hold({wanted})) return std::nullopt;
    const terms::Values state = translation_.decode(uncovered_.values(0, translation_.game.latches()));
    ends_.clear();
    for (const Number& value : state) ends_.insert(ends_.end(), {value, value});
    // Freeing whole variables first gives boxes that are shorter to write.
    for (const bool by_halves : {false, true}) {
      for (std::size_t end = 0; end < ends_.size(); ++end) widen(end, by_halves);
    }
    std::optional<Term> found = all_of(box());
    uncovered_.require(!arithmetic_.truth(*found));
    return found;
  }

  /// Whether to go on, for the sake of a description only.
  [[nodiscard]] bool is_cheap() const {
    constexpr std::size_t max_effort = 2'000'000;
    return uncovered_.effort() + outside_.effort() < max_effort;
  }

 private:
  [[nodiscard]] terms::Terms box() const {
    terms::Terms bounds;
    for (const Term& variable : game_.state) {
      const Field& field = translation_.fields[variable->index];
      const Number& low = ends_[2 * std::size_t{variable->index}];
      const Number& high = ends_[(2 * std::size_t{variable->index}) + 1];
      if (low == high && field.low != field.high) {
        bounds.push_back(equal(variable, constant(variable->sort, low)));
        continue;
      }
      if (low != field.low) bounds.push_back(at_most(terms::constant(low), variable));
      if (high != field.high) bounds.push_back(at_most(variable, terms::constant(high)));
    }
    return bounds;
  }

  void widen(std::size_t end, bool by_halves) {
    const Field& field = translation_.fields[end / 2];
    const int outward = end % 2 == 0 ? -1 : 1;
    Number good = ends_[end];
    Number bad = (outward < 0 ? field.low : field.high) + outward;
    while (abs(bad - good) > 1 && is_cheap()) {
      ends_[end] = by_halves ? terms::floor((good + bad) / 2) : Number(bad - outward);
      Signals bounds;
      for (const Term& bound : box()) bounds.push_back(arithmetic_.truth(bound));
      (outside_.can_hold(bounds) ? bad : good) = ends_[end];
      if (!by_halves) break;
    }
    ends_[end] = good;
  }

  const model::Game& game_;
  const ModelCircuit& translation_;
  circuit::Aig logic_;
  Arithmetic arithmetic_;
  circuit::Cnf uncovered_;
  circuit::Cnf outside_;
  bool is_first_ = true;
  /// The low and the high end for each variable.
  terms::Values ends_;
};

std::string describe_region(const model::Game& game, const ViaCircuit& answer, Budget& budget) {
  constexpr std::size_t most_boxes = 8;
  Boxes boxes(game, answer, budget);
  terms::Terms found;
  std::optional<Term> box = boxes.next();
  for (; box && found.size() < most_boxes; box = boxes.next()) {
    found.push_back(*box);
    if (!boxes.is_cheap()) break;
  }
  return fmt::format("{} for ever from the states where\n{}{}",
                     answer.winner == 0 ? "She can stay safe" : "He can avoid the targets",
                     set_text(game, any_of(found)), box ? "and from more, which the certificate has.\n" : "");
}

}  // namespace

std::optional<std::string> find_flaw(const model::Game& /*game*/, const ViaCircuit& answer, Budget& budget) {
  const auto flaw = find_flaw(answer.translation.game, answer.certificate, budget);
  return flaw ? std::optional("on the game's circuit, " + *flaw) : std::nullopt;
}

std::string explain(const model::Game& game, const ViaCircuit& answer, Budget& budget) {
  if (answer.certificate.winner == 0) return describe_region(game, answer, budget);
  std::vector<terms::Values> states;
  const auto play = losing_play(answer.translation.game, answer.certificate, budget);
  for (std::size_t step = answer.translation.has_begun == circuit::always ? 0 : 1; step < play.size();
       ++step) {
    states.push_back(answer.translation.decode(play[step].state));
  }
  return describe_forced_play(game, states, budget);
}

Validation validate(const model::Game& game, const ViaCircuit& answer, std::size_t max_vertices,
                    Budget& budget) {
  const auto codec = make_codec(game);
  const Signal set = answer.certificate.winner == 0 ? answer.certificate.winning_set : circuit::never;
  circuit::Simulator simulator(answer.certificate.logic, {&set, 1});
  const auto claim = [&](graph::Key key) {
    budget.poll(256 + simulator.gates());
    simulator.set_all(0, answer.translation.encode(codec->decode(key)));
    simulator.run();
    return simulator.holds(set) ? std::optional(answer.winner) : std::nullopt;
  };
  return graph::validate(*make_space(game, budget), answer.winner, claim, max_vertices, budget);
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
    return translation.decode(strategy->step(state, input, reply).next);
  };
  const auto covers = [strategy, &translation](const terms::Values& state) {
    return strategy->is_in_set(translation.encode(state));
  };
  const auto next_set = [advance, &game, &answer](const terms::Values& state) {
    return holds(owned_by(game, answer.winner), state) ? only(game, advance(answer.translation.encode(state)))
                                                       : Term();
  };
  const circuit::Bits first = strategy->start();
  return {answer.winner,
          translation.has_begun == circuit::always ? translation.decode(first) : advance(first), covers,
          next_set};
}

model::ProvedStates proved_states(const model::Game& game, const ViaCircuit& answer, Budget& budget) {
  const ModelCircuit& translation = answer.translation;
  const auto logic = std::make_shared<circuit::Aig>(answer.certificate.logic);
  const Signal claimed = logic->both(translation.has_begun, claimed_states(answer.certificate, *logic));
  const auto find_in = [&, logic, claimed](const Term& set) -> std::optional<terms::Values> {
    circuit::Aig extended = *logic;
    Arithmetic arithmetic(extended, budget);
    define_state(game, translation, arithmetic);
    const Signal wanted = arithmetic.truth(game.domain & set);
    circuit::Cnf cnf(extended, budget);
    if (!cnf.can_hold({claimed, wanted})) return std::nullopt;
    return translation.decode(cnf.values(0, translation.game.latches()));
  };
  const auto simulator = std::make_shared<circuit::Simulator>(*logic, std::span(&claimed, 1));
  const auto contains = [&, logic, simulator, claimed](const terms::Values& state) {
    budget.poll(simulator->gates());
    simulator->set_all(0, translation.encode(state));
    simulator->run();
    return simulator->holds(claimed);
  };
  return {find_in, contains};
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
