// An answer for a model that was found on its circuit. It has the functions that each kind's certificate has.
#pragma once

#include "circuit/proof/certificate.hpp"
#include "haven/validation.hpp"
#include "model/strategy/range_warning.hpp"
#include "model/strategy/strategy.hpp"
#include "translate/model_to_circuit.hpp"

namespace haven::translate {

struct ViaCircuit {
  ModelCircuit translation;
  circuit::Certificate certificate;
  /// In the model.
  int winner = 0;
};

inline int winner_of(const ViaCircuit& answer) { return answer.winner; }

std::optional<std::string> find_flaw(const model::Game& game, const ViaCircuit& answer, Budget& budget);
std::string explain(const model::Game& game, const ViaCircuit& answer, Budget& budget);
Validation validate(const model::Game& game, const ViaCircuit& answer, std::size_t max_vertices,
                    Budget& budget);
/// Keeps references to all arguments.
model::Strategy strategy_of(const model::Game& game, const ViaCircuit& answer, Budget& budget);
/// Keeps references to all arguments.
model::ProvedStates proved_states(const model::Game& game, const ViaCircuit& answer, Budget& budget);
std::string write_certificate(const model::Game& game, const ViaCircuit& answer);

/// Throws InputError or ForeignCertificate.
ViaCircuit read_via_circuit(const model::Game& game, const CertificateReader& reader, Budget& budget);

}  // namespace haven::translate
