// `model::to_c` for answers that were found on a translation.
#pragma once

#include "translate/via_circuit.hpp"
#include "translate/via_parity_circuit.hpp"
#include "translate/via_words.hpp"

namespace haven::translate {

std::string to_c(const model::Game& game, const ViaCircuit& answer, std::string_view prefix, Budget& budget);
/// Throws InputError: the objective is not safety.
std::string to_c(const model::Game& game, const ViaParityCircuit& answer, std::string_view prefix,
                 Budget& budget);
std::string to_c(const model::Game& game, const ViaWords& answer, std::string_view prefix, Budget& budget);

}  // namespace haven::translate
