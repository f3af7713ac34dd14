#include "translate/obligations.hpp"

#include <fmt/core.h>

#include "circuit/proof/obligations.hpp"
#include "circuit/proof/parity_obligations.hpp"

namespace haven::translate {
namespace {

/// `fields` is by variable.
std::vector<std::string> notes_on_bits(const model::Game& game, const std::vector<Field>& fields) {
  std::vector<std::string> notes = {
      "The game is a model that haven has translated into a circuit. 'NAME.K' is bit K of the variable NAME "
      "less "
      "its lowest value, and a single bit has no K."};
  for (std::size_t index = 0; index < fields.size(); ++index) {
    if (fields[index].low == 0) continue;
    notes.push_back(fmt::format("The lowest value of '{}' is {}.", game.variables[index].name,
                                fields[index].low.get_str()));
  }
  return notes;
}

}  // namespace

void list_obligations(const model::Game& game, const ViaCircuit& answer, const ObligationSink& sink,
                      Budget& budget) {
  std::vector<std::string> notes = notes_on_bits(game, answer.translation.bits.fields);
  notes.emplace_back(
      "A step is one move. 'move0' and 'move1' count among the moves of the model's players 0 and 1, and "
      "an argument counts from the lowest value that its move allows.");
  if (attacker(game) == 0) {
    notes.emplace_back(
        "The circuit's player 0 is the model's player 1, who avoids the targets. Until 'begun' is set, he "
        "picks an "
        "initial state with 'start'.");
  }
  list_obligations(answer.translation.game, answer.certificate, sink, budget, notes);
}

void list_obligations(const model::Game& game, const ViaParityCircuit& answer, const ObligationSink& sink,
                      Budget& /*budget*/) {
  const ParityCircuit& translation = answer.translation;
  circuit::Legend legend = {std::vector<std::string>(translation.game.aig.leaves()),
                            notes_on_bits(game, translation.fields)};
  for (std::size_t index = 0; index < translation.fields.size(); ++index) {
    const Field& field = translation.fields[index];
    for (std::size_t bit = 0; bit < field.width; ++bit) {
      legend.names[field.first + bit] =
          fmt::format("the {} '{}{}'", index < game.state.size() ? "latch" : "argument",
                      game.variables[index].name, field.width == 1 ? "" : fmt::format(".{}", bit));
    }
  }
  list_obligations(translation.game, answer.certificate, legend, sink);
}

}  // namespace haven::translate
