// Bit-blasting: a finite model of safety or reachability as a circuit.
//
// One step of the circuit is one move. The circuit's player 0 is whoever avoids the targets, so for
// reachability the players change places. Stored certificates rely on the leaves, which are, in this order:
//   latches   each variable less its lowest value, lowest bit first; for reachability, whether play has begun
//   inputs    the attacker's choice among his moves, in binary, and then the arguments of each
//   controls  the same for the defender; for reachability, the initial state that he picks
#pragma once

#include "circuit/game.hpp"
#include "translate/state_bits.hpp"

namespace haven::translate {

struct ModelCircuit {
  circuit::Game game;
  StateBits bits;
};

/// Why this model cannot be a circuit, if it cannot.
std::optional<std::string> obstacle_to_circuit(const model::Game& game);

/// Throws GaveUp with that obstacle.
ModelCircuit to_circuit(const model::Game& game, Budget& budget);

}  // namespace haven::translate
