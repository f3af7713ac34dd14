#include "translate/model_to_circuit.hpp"

#include <fmt/core.h>

#include "base/log.hpp"
#include "model/reduction.hpp"
#include "terms/bounds.hpp"
#include "translate/arithmetic.hpp"

namespace haven::translate {
namespace {

using circuit::leaf;
using model::Player;

class CircuitBuilder {
 public:
  CircuitBuilder(const model::Game& game, Budget& budget)
      : model_(game), fields_(game.variables.size()), arithmetic_(circuit_.aig, budget) {}

  ModelCircuit build() && {
    const Player attacker = model::attacker(model_);
    const Player defender = graph::opponent(attacker);
    const bool picks_start = defender == 1;
    terms::Bounds bounds(model_.domain);
    for (const Term& variable : model_.state) place(variable, bounds);
    const std::size_t state_bits = circuit_.names.size();
    const Signal has_begun = picks_start ? add_leaves("begun", 1)[0] : circuit::always;
    const std::size_t latches = circuit_.names.size();
    const Signals his_choice = place_moves(attacker);
    circuit_.inputs = circuit_.names.size() - latches;
    const Signals her_choice = place_moves(defender);
    const Signals start = add_leaves("start", picks_start ? state_bits : 0);
    circuit::Aig& aig = circuit_.aig = circuit::Aig(circuit_.names.size());

    // An attacker who picks no legal move wastes his turn, as often as he likes, and so cannot win by it.
    circuit_.next = identity(aig);
    circuit_.next.resize(state_bits);
    take_move(attacker, his_choice);
    const Signal is_stuck =
        aig.both(arithmetic_.truth(owned_by(model_, defender)), !take_move(defender, her_choice));
    circuit_.error = aig.either(arithmetic_.truth(model_.targets | !model_.domain), is_stuck);
    circuit_.initial = arithmetic_.truth(model_.initial);
    if (picks_start) {
      const Signal starts_well = circuit::Copier(aig, aig, start)(circuit_.initial);
      for (std::size_t bit = 0; bit < state_bits; ++bit) {
        circuit_.next[bit] = aig.choose(has_begun, circuit_.next[bit], start[bit]);
      }
      circuit_.next.push_back(circuit::always);
      circuit_.error = aig.choose(has_begun, circuit_.error, !starts_well);
      circuit_.initial = aig.all_of(circuit::cube_of(circuit::Bits(latches, false)));
    }
    fields_.resize(model_.state.size());
    return {std::move(circuit_), {std::move(fields_), latches, has_begun}};
  }

 private:
  Signals add_leaves(const std::string& name, std::size_t count) {
    Signals leaves;
    for (std::size_t bit = 0; bit < count; ++bit) {
      leaves.push_back(leaf(circuit_.names.size()));
      circuit_.names.push_back(count == 1 ? name : fmt::format("{}.{}", name, bit));
    }
    return leaves;
  }

  void place(const Term& variable, terms::Bounds& bounds) {
    const Field& field = fields_[variable->index] = field_for(bounds.of(variable), circuit_.names.size());
    arithmetic_.define(variable,
                       {add_leaves(model_.variables[variable->index].name, field.width), field.low});
  }

  /// Returns the bits that choose among them.
  Signals place_moves(Player player) {
    const auto count = std::ranges::count(model_.moves, player, &model::Move::player);
    const Signals choice = add_leaves(fmt::format("move{}", player), width_for(count));
    for (const model::Move& move : model_.moves) {
      if (move.player != player) continue;
      terms::Bounds bounds = argument_bounds(model_, move);
      for (const Term& argument : move.arguments) place(argument, bounds);
    }
    return choice;
  }

  /// Lets the chosen move set the next state. Returns whether it is legal.
  Signal take_move(Player player, const Signals& choice) {
    Signals taken;
    for (const model::Move& move : model_.moves) {
      if (move.player != player) continue;
      taken.push_back(
          circuit_.aig.both(arithmetic_.equal(choice, taken.size()), arithmetic_.truth(move.guard)));
      for (const Term& variable : model_.state) {
        if (move.next[variable->index] == variable) continue;
        const Field& field = fields_[variable->index];
        for (std::size_t latch = field.first;
             const Signal bit : arithmetic_.bits(move.next[variable->index], field.low, field.width)) {
          circuit_.next[latch] = circuit_.aig.choose(taken.back(), bit, circuit_.next[latch]);
          ++latch;
        }
      }
    }
    return circuit_.aig.any_of(taken);
  }

  const model::Game& model_;
  circuit::Game circuit_;
  /// By variable.
  std::vector<Field> fields_;
  Arithmetic arithmetic_;
};

}  // namespace

std::optional<std::string> obstacle_to_circuit(const model::Game& game) {
  if (game.goal == model::Goal::parity) return "a circuit has safety and reachability only";
  return obstacle_to_bits(game);
}

ModelCircuit to_circuit(const model::Game& game, Budget& budget) {
  if (const auto obstacle = obstacle_to_circuit(game)) throw GaveUp(*obstacle);
  model::Game source = game;
  if (game.reduction && !game.reduction->circuit_moves.empty()) source.moves = game.reduction->circuit_moves;
  ModelCircuit result = CircuitBuilder(source, budget).build();
  log_step(budget, "as a circuit: {} latches, {} inputs, {} controls and {} gates", result.game.latches(),
           result.game.inputs, result.game.controls(), result.game.aig.gates());
  return result;
}

}  // namespace haven::translate
