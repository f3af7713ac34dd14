#pragma once

#include "base/certificate_json.hpp"
#include "circuit/game.hpp"

namespace haven::circuit {

/// One layer of player 1's proof. From each of its states that is in no earlier layer, its inputs raise the
/// error or lead into an earlier layer, whatever player 0 does.
///
/// A state is exempt if it is not initial and no step without an error leads to it from outside this layer
/// and the earlier ones. A play that descends through the layers never meets such a state.
struct Layer {
  Signal states;
  /// Functions of the latches.
  Signals inputs;
};

/// For each control a function of the other leaves, or none. A function reads no control that has one.
using Controls = std::vector<std::optional<Signal>>;

struct Certificate {
  int winner = 0;
  /// Has the game's leaves.
  Aig logic;
  /// Player 0's proof: a set that holds the initial states, and in which she can stay without an error.
  Signal winning_set = never;
  /// Her strategy. For a control without a function, the checker has to search.
  Controls controls = {};
  /// Player 1's proof. Some layer holds an initial state.
  std::vector<Layer> layers = {};
  /// All leaves, in an order in which the sets are small as BDDs; or none. It only affects speed.
  std::vector<std::uint32_t> order = {};
};

/// What an engine has to deliver beyond the winner.
enum class Evidence : std::uint8_t { none, proof, controller };

inline int winner_of(const Certificate& certificate) { return certificate.winner; }

/// The same certificate in another graph, through `copy`.
Certificate copied(const Certificate& certificate, Copier& copy);

/// Which set or function reads a leaf that it must not, if any.
std::optional<std::string> flaw_in_form(const Game& game, const Certificate& certificate);

/// The leaves of its logic, with each control's function in the place of that control.
Signals leaves_with_controls(const Certificate& certificate);

/// The members that a certificate on a circuit has beyond the common ones, each after a comma.
std::string certificate_members(const Game& game, const Certificate& certificate);
std::string write_certificate(const Game& game, const Certificate& certificate);

/// Throws InputError or ForeignCertificate.
Certificate read_members(const Game& game, const JsonValue& root, int winner, Budget& budget);
inline Certificate read_certificate(const Game& game, const CertificateReader& reader, Budget& budget) {
  return read_members(game, reader.root(), reader.winner(), budget);
}

}  // namespace haven::circuit
