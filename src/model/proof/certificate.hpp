#pragma once

#include <string>
#include <variant>

#include "base/certificate_json.hpp"
#include "base/numbering.hpp"
#include "model/proof/stages.hpp"

namespace haven::model {

/// The defender's proof: a set without targets, that she can stay in and the attacker cannot leave.
struct Invariant {
  Term set;
};

/// The attacker's proof. From each state of a layer that is no target and not in the layer before, he can
/// force the play into the layer before. The last layer is what he claims.
struct Layers {
  Terms layers;
};

/// A proof by way of the explicit engine, for any objective: the states that plays under the winner's
/// strategy visit, with her moves. For player 1 the first state is initial.
struct StateList {
  /// As a StateSpace encodes them.
  SequenceNumbering<std::uint32_t> states;
  /// An index into `states`, or graph::no_vertex.
  graph::Vertices moves;
};

using Proof = std::variant<Invariant, Layers, StateList, Stages>;

/// The states that a proof claims for its winner. It must be no StateList.
Term claimed_set(const Proof& proof);

Stages as_stages(const Layers& proof);
/// As layers, if that is all that they are.
Proof plainest(Stages stages);

/// Player 0's proof covers all initial states, and player 1's at least one.
struct Certificate {
  Player winner = 0;
  Proof proof;
  /// Variables, or their remainders, to which each alternative of the proof's sets gives a value. The check
  /// goes through those values one by one, which changes its speed and not its outcome.
  Terms control = {};
};

inline int winner_of(const Certificate& certificate) { return certificate.winner; }

std::string write_certificate(const Game& game, const Certificate& certificate);

/// Throws InputError or ForeignCertificate.
Certificate read_certificate(const Game& game, const CertificateReader& reader, Budget& budget);

}  // namespace haven::model
