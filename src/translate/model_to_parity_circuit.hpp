// Bit-blasting for a finite model with a parity objective. Its moves stay apart, and the players keep their
// places. Stored certificates rely on the leaves, which are the state's variables and then the arguments of
// each move, all as in state_bits.hpp.
#pragma once

#include "circuit/parity_game.hpp"
#include "translate/state_bits.hpp"

namespace haven::translate {

struct ParityCircuit {
  circuit::ParityGame game;
  StateBits bits;
  /// By variable, the arguments included.
  std::vector<Field> fields;
};

/// Throws GaveUp with `obstacle_to_bits`.
ParityCircuit to_parity_circuit(const model::Game& game, Budget& budget);

}  // namespace haven::translate
