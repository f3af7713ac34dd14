// Player 0's strategy as a C header with two functions: `PREFIX_pick` chooses a move, and `PREFIX_is_safe`
// vets one. She must be the certificate's winner. Each throws InputError where C cannot hold the strategy.
#pragma once

#include "circuit/proof/certificate.hpp"
#include "graph/proof/certificate.hpp"
#include "model/proof/certificate.hpp"
#include "translate/via_circuit.hpp"
#include "translate/via_words.hpp"

namespace haven::exporting {

std::string to_c(const graph::Game& game, const graph::Certificate& certificate, std::string_view prefix);
std::string to_c(const words::Game& game, const words::Certificate& certificate, std::string_view prefix);
/// The certificate must have a function for each control.
std::string to_c(const circuit::Game& game, const circuit::Certificate& certificate, std::string_view prefix);
std::string to_c(const model::Game& game, const model::Certificate& certificate, std::string_view prefix);
std::string to_c(const model::Game& game, const translate::ViaCircuit& answer, std::string_view prefix);
std::string to_c(const model::Game& game, const translate::ViaWords& answer, std::string_view prefix);

/// Throws what `to_c` would throw for any proof of this game, so that it shows before a long run.
void require_exportable(const model::Game& game);

}  // namespace haven::exporting
