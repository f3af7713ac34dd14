// The obligations of a model's proof on bits are those of its circuit, with comments on what the bits mean.
#pragma once

#include "base/obligation.hpp"
#include "translate/via_circuit.hpp"
#include "translate/via_parity_circuit.hpp"

namespace haven::translate {

void list_obligations(const model::Game& game, const ViaCircuit& answer, const ObligationSink& sink,
                      Budget& budget);
void list_obligations(const model::Game& game, const ViaParityCircuit& answer, const ObligationSink& sink,
                      Budget& budget);

}  // namespace haven::translate
