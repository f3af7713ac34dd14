// `model::policy_of` for answers that were found on a translation. Player 0 must be their winner.
#pragma once

#include "model/strategy/policy.hpp"
#include "translate/via_circuit.hpp"
#include "translate/via_parity_circuit.hpp"
#include "translate/via_words.hpp"

namespace haven::translate {

model::Policy policy_of(const model::Game& game, const ViaCircuit& answer, Budget& budget);
model::Policy policy_of(const model::Game& game, const ViaParityCircuit& answer, Budget& budget);
/// Throws InputError if the proof has ranks.
model::Policy policy_of(const model::Game& game, const ViaWords& answer, Budget& budget);

/// The signals as formulas, given one for each leaf that they read.
terms::Terms to_terms(const circuit::Aig& logic, const circuit::Signals& signals, const terms::Terms& leaves,
                      Budget& budget);

}  // namespace haven::translate
