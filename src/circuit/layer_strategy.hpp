#pragma once

#include "circuit/certificate.hpp"

namespace haven::circuit {

/// Plays player 1's part by a certificate's layers.
class LayerStrategy {
 public:
  /// Keeps references to all arguments.
  LayerStrategy(const Game& game, const Certificate& certificate, Budget& budget);

  /// An initial state in a layer.
  Bits start();
  /// Nothing outside the layers.
  std::optional<Bits> input_at(const Bits& state);

 private:
  const Game& game_;
  const Certificate& certificate_;
  Budget& budget_;
  Signals sets_;
  Simulator simulator_;
};

}  // namespace haven::circuit
