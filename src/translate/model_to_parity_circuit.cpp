#include "translate/model_to_parity_circuit.hpp"

#include "base/log.hpp"
#include "graph/objective.hpp"

namespace haven::translate {
namespace {

/// The state's variables, and then the arguments. One that several moves share has a range that serves all.
std::vector<std::pair<Term, terms::Interval>> ranges_in(const model::Game& game) {
  std::vector<std::pair<Term, terms::Interval>> ranges;
  terms::TermMap<std::size_t> positions;
  const auto add = [&](const terms::Terms& variables, terms::Bounds bounds) {
    for (const Term& variable : variables) {
      const terms::Interval& wanted = bounds.of(variable);
      const auto [position, is_new] = positions.try_emplace(variable, ranges.size());
      if (is_new) ranges.emplace_back(variable, wanted);
      terms::Interval& range = ranges[position->second].second;
      range = {std::min(range.low, wanted.low), std::max(range.high, wanted.high)};
    }
  };
  add(game.state, terms::Bounds(game.domain));
  for (const model::Move& move : game.moves) {
    if (!is_false(move.guard) && !move.arguments.empty()) add(move.arguments, argument_bounds(game, move));
  }
  return ranges;
}

}  // namespace

ParityCircuit to_parity_circuit(const model::Game& game, Budget& budget) {
  if (const auto obstacle = obstacle_to_bits(game)) throw GaveUp(*obstacle);
  ParityCircuit result;
  circuit::ParityGame& circuit = result.game;
  Arithmetic arithmetic(circuit.aig, budget);
  result.fields.resize(game.variables.size());
  std::size_t leaves = 0;
  for (const auto& [variable, range] : ranges_in(game)) {
    const Field& field = result.fields[variable->index] = field_for(range, leaves);
    arithmetic.define(variable, word_in(field));
    leaves += field.width;
    if (variable->index >= game.state.size()) continue;
    result.bits.fields.push_back(field);
    result.bits.latches = circuit.latches = leaves;
  }
  circuit.aig = circuit::Aig(leaves);

  for (const model::Move& move : game.moves) {
    if (is_false(move.guard)) continue;
    Signals next;
    for (const Term& variable : game.state) {
      const Field& field = result.fields[variable->index];
      next = joined(std::move(next), arithmetic.bits(move.next[variable->index], field.low, field.width));
    }
    circuit.moves.push_back({move.player, arithmetic.truth(move.guard), std::move(next)});
  }
  circuit.initial = arithmetic.truth(game.initial);
  circuit.player1_moves = arithmetic.truth(game.player1_moves);
  const Number highest = std::clamp<Number>(priority_range(game).high.value_or(graph::Priorities::max), 1,
                                            graph::Priorities::max);
  circuit.has_priority = arithmetic.truth(game.domain & at_most(terms::constant(0), game.priority) &
                                          at_most(game.priority, terms::constant(highest)));
  circuit.priority = arithmetic.bits(game.priority, 0, width_for(highest + 1));
  log_step(budget, "as a circuit: {} latches, {} bits of arguments and {} gates", circuit.latches,
           leaves - circuit.latches, circuit.aig.gates());
  return result;
}

}  // namespace haven::translate
