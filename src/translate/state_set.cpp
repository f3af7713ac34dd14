#include "translate/state_set.hpp"

#include "circuit/cnf.hpp"
#include "graph/engines/bounds.hpp"
#include "model/codec.hpp"
#include "model/state_space.hpp"
#include "model/strategy/explain.hpp"
#include "model/strategy/shown_state.hpp"

namespace haven::translate {
namespace {

void define_state(const model::Game& game, const StateBits& bits, Arithmetic& arithmetic) {
  for (const Term& variable : game.state) arithmetic.define(variable, word_in(bits.fields[variable->index]));
}

/// Covers a set of the circuit's states with boxes: a range for each of the model's variables. A monitor is
/// taken to be at its start.
class Boxes {
 public:
  Boxes(const model::Game& game, const StateSet& set, Budget& budget)
      : game_(game),
        bits_(set.bits),
        logic_(set.logic),
        arithmetic_(logic_, budget),
        uncovered_(logic_, budget),
        outside_(logic_, budget) {
    define_state(game, bits_, arithmetic_);
    Term starts = game.domain;
    for (const Term& variable : monitor_variables(game))
      starts = starts & equal(variable, with_fresh_monitor(game, variable));
    const Signal is_state = logic_.both(bits_.has_begun, arithmetic_.truth(starts));
    uncovered_.require(logic_.both(is_state, set.states));
    outside_.require(logic_.both(is_state, !set.states));
  }

  /// The next box; the first has an initial state.
  std::optional<Term> next() {
    const Signal wanted =
        std::exchange(is_first_, false) ? arithmetic_.truth(game_.initial) : circuit::always;
    if (!uncovered_.can_hold({wanted})) return std::nullopt;
    const terms::Values state = bits_.decode(uncovered_.values(0, bits_.latches));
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
      const Field& field = bits_.fields[variable->index];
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
    const Field& field = bits_.fields[end / 2];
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
  const StateBits& bits_;
  circuit::Aig logic_;
  Arithmetic arithmetic_;
  circuit::Cnf uncovered_;
  circuit::Cnf outside_;
  bool is_first_ = true;
  /// The low and the high end for each variable.
  terms::Values ends_;
};

}  // namespace

std::string describe_boxes(const model::Game& game, int winner, const StateSet& set, Budget& budget) {
  constexpr std::size_t most_boxes = 5;
  constexpr std::size_t enough_bounds = 24;
  std::size_t bounds = 0;
  Boxes boxes(game, set, budget);
  terms::Terms found;
  std::optional<Term> box = boxes.next();
  for (; box && found.size() < most_boxes && bounds < enough_bounds; box = boxes.next()) {
    found.push_back(*box);
    bounds += conjuncts(*box).size();
    if (!boxes.is_cheap()) break;
  }
  return describe_region(game, winner, any_of(found)) +
         (box ? "and from more, which the certificate has.\n" : "");
}

Validation validate_set(const model::Game& game, const StateSet& set, int winner, std::size_t max_vertices,
                        Budget& budget) {
  const auto codec = make_codec(game);
  circuit::Simulator simulator(set.logic, {&set.states, 1});
  const auto claim = [&](graph::Key key) {
    budget.poll(256 + simulator.gates());
    simulator.set_all(0, set.bits.encode(codec->decode(key)));
    simulator.run();
    return simulator.holds(set.states) ? std::optional(winner) : std::nullopt;
  };
  return graph::validate(*make_space(game, budget), winner, claim, max_vertices, budget);
}

model::ProvedStates as_proved_states(const model::Game& game, StateSet states, Budget& budget) {
  const auto set = std::make_shared<const StateSet>(std::move(states));
  const auto find_in = [&game, &budget, set](const Term& wanted) -> std::optional<terms::Values> {
    circuit::Aig extended = set->logic;
    Arithmetic arithmetic(extended, budget);
    define_state(game, set->bits, arithmetic);
    const Signal is_wanted = arithmetic.truth(game.domain & wanted);
    circuit::Cnf cnf(extended, budget);
    if (!cnf.can_hold({set->bits.has_begun, set->states, is_wanted})) return std::nullopt;
    return set->bits.decode(cnf.values(0, set->bits.latches));
  };
  const auto simulator = std::make_shared<circuit::Simulator>(set->logic, std::span(&set->states, 1));
  const auto contains = [&budget, set, simulator](const terms::Values& state) {
    budget.poll(simulator->gates());
    simulator->set_all(0, set->bits.encode(state));
    simulator->run();
    return simulator->holds(set->states);
  };
  return {find_in, contains};
}

}  // namespace haven::translate
