#pragma once

#include "base/certificate_json.hpp"
#include "circuit/parity_game.hpp"
#include "solvers/bdd_forest.hpp"

namespace haven::circuit {

/// A list of sets of states, the layers, of which the last is what the winner wins. From each state of a
/// layer that the layer before it lacks, she can force the next state into the layer's target.
///
/// A layer whose target is not an earlier one closes loops. Its new states must have priorities that favour
/// the winner, above all that favour the loser among the new states from there up to the target.
struct ParityCertificate {
  int winner = 0;
  /// Its roots are the layers, of which layer 0 is empty. Its order has the game's leaves, and may have a
  /// variable for a latch's next value, whose index is the latch's plus the number of leaves. The order
  /// changes the checker's speed, and not its outcome.
  solvers::BddForest layers = {.roots = {0}, .order = {}};
  /// For each layer, the index of a layer.
  std::vector<std::uint32_t> targets = {0};
};

/// The members that it has beyond the common ones, each after a comma.
std::string certificate_members(const ParityGame& game, const ParityCertificate& certificate);

/// Throws InputError or ForeignCertificate.
ParityCertificate read_members(const ParityGame& game, const JsonValue& root, int winner, Budget& budget);

}  // namespace haven::circuit
