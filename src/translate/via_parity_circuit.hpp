// An answer for a model with a parity objective that was found on its bits. It has the functions that each
// kind's certificate has.
#pragma once

#include "circuit/proof/parity_certificate.hpp"
#include "haven/validation.hpp"
#include "model/strategy/range_warning.hpp"
#include "model/strategy/strategy.hpp"
#include "translate/model_to_parity_circuit.hpp"

namespace haven::translate {

struct ViaParityCircuit {
  ParityCircuit translation;
  circuit::ParityCertificate certificate;
};

inline int winner_of(const ViaParityCircuit& answer) { return answer.certificate.winner; }

std::optional<std::string> find_flaw(const model::Game& game, const ViaParityCircuit& answer, Budget& budget);
std::string explain(const model::Game& game, const ViaParityCircuit& answer, Budget& budget);
Validation validate(const model::Game& game, const ViaParityCircuit& answer, std::size_t max_vertices,
                    Budget& budget);
/// Keeps references to all arguments.
model::Strategy strategy_of(const model::Game& game, const ViaParityCircuit& answer, Budget& budget);
/// Keeps references to all arguments.
model::ProvedStates proved_states(const model::Game& game, const ViaParityCircuit& answer, Budget& budget);
std::string write_certificate(const model::Game& game, const ViaParityCircuit& answer);

/// Throws InputError or ForeignCertificate.
ViaParityCircuit read_via_parity_circuit(const model::Game& game, const CertificateReader& reader,
                                         Budget& budget);

}  // namespace haven::translate
