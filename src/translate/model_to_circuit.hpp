// Bit-blasting: a finite model of safety or reachability as a circuit.
//
// One step of the circuit is one move. The circuit's player 0 is whoever avoids the targets, so for
// reachability the players change places. Stored certificates rely on the leaves, which are, in this order:
//   latches   each variable less its lowest value, lowest bit first; for reachability, whether play has begun
//   inputs    the attacker's choice among his moves, in binary, and then the arguments of each
//   controls  the same for the defender; for reachability, the initial state that he picks
#pragma once

#include "circuit/game.hpp"
#include "model/game.hpp"

namespace haven::translate {

/// Where a variable's bits are among the leaves.
struct Field {
  terms::Number low;
  terms::Number high;
  std::size_t first = 0;
  std::size_t width = 0;
};

struct ModelCircuit {
  circuit::Game game;
  /// For each state variable.
  std::vector<Field> fields;
  /// Holds in the states that are the model's.
  circuit::Signal has_begun = circuit::always;

  [[nodiscard]] terms::Values decode(const circuit::Bits& latches) const;
  [[nodiscard]] circuit::Bits encode(const terms::Values& state) const;
};

/// Why this model cannot be a circuit, if it cannot.
std::optional<std::string> obstacle_to_circuit(const model::Game& game);

/// Throws GaveUp with that obstacle.
ModelCircuit to_circuit(const model::Game& game, Budget& budget);

}  // namespace haven::translate
