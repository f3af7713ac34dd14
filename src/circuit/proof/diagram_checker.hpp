#pragma once

#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// The latches and inputs at which a winning set fails.
struct Counterexample {
  Bits values;
  /// The state is initial and not in the set. Else it is in the set, and the input has no reply.
  bool is_left_out = false;
};

/// Checks player 0's certificate with decision diagrams, in its order. Its winning set must read only
/// latches, and its functions no control that has one. Throws GaveUp if the game has too many leaves.
std::optional<Counterexample> refute_by_diagrams(const Game& game, const Certificate& certificate,
                                                 Budget& budget);

/// For each of player 1's layers, whether decision diagrams show that it descends, with no state exempt. The
/// layers must read only latches. Throws GaveUp if the game has too many leaves.
std::vector<bool> confirm_by_diagrams(const Game& game, const Certificate& certificate, Budget& budget);

}  // namespace haven::circuit
