#pragma once

#include "circuit/proof/parity_certificate.hpp"

namespace haven::circuit {

/// Plays by a certificate. It needs no memory: the first layer that has a state says where to go.
class ParityStrategy {
 public:
  /// Keeps references to all arguments.
  ParityStrategy(const ParityGame& game, const ParityCertificate& certificate, Budget& budget);

  /// An initial state that the winner wins, if there is one.
  [[nodiscard]] std::optional<Bits> start() const;
  /// The index of the first layer that has this state.
  [[nodiscard]] std::optional<std::size_t> layer_of(const Bits& state) const;
  /// The state after a move that keeps to the proof; for the loser, all do. Nothing if he is stuck, or
  /// outside the layers.
  [[nodiscard]] std::optional<Bits> successor(const Bits& state) const;

 private:
  const ParityGame& game_;
  const ParityCertificate& certificate_;
  Budget& budget_;
  Aig logic_;
  Signals layers_;
};

}  // namespace haven::circuit
