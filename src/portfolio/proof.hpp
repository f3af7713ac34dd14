#pragma once

#include "graph/proof/certificate.hpp"
#include "haven/haven.hpp"
#include "model/proof/family.hpp"
#include "portfolio/any_game.hpp"
#include "translate/via_circuit.hpp"
#include "translate/via_parity_circuit.hpp"
#include "translate/via_words.hpp"

namespace haven::portfolio {

using AnyProof =
    std::variant<graph::Certificate, words::Certificate, model::Certificate, circuit::Certificate,
                 translate::ViaCircuit, translate::ViaParityCircuit, translate::ViaWords, model::Cases>;

/// A certificate's text, in the form that fits the game. Throws InputError or ForeignCertificate.
AnyProof read_proof(const AnyGame& game, std::string_view text, const std::string& name, Budget& budget);

/// The same for a text that haven has just written. Throws GaveUp if it cannot be read.
AnyProof read_back(const AnyGame& game, std::string_view text, Budget& budget);

/// Throws GaveUp if the checker has found a flaw in an engine's certificate.
void require_no_flaw(const std::optional<std::string>& flaw);

/// Calls `action` with the game and the proof in their own types.
template <class Value, class Action>
Value visit_proof(const AnyGame& game, const AnyProof& proof, Action action) {
  const auto visit = [&]<class Proof>(const Proof& typed) -> Value {
    if constexpr (std::is_same_v<Proof, graph::Certificate>) {
      return action(std::get<graph::Game>(game), typed);
    } else if constexpr (std::is_same_v<Proof, words::Certificate>) {
      return action(std::get<words::Game>(game), typed);
    } else if constexpr (std::is_same_v<Proof, circuit::Certificate>) {
      return action(std::get<circuit::Game>(game), typed);
    } else if constexpr (std::is_same_v<Proof, model::Cases>) {
      throw InputError("this needs a value for each parameter");
    } else {
      return action(std::get<model::Game>(game), typed);
    }
  };
  return std::visit(visit, proof);
}

}  // namespace haven::portfolio
