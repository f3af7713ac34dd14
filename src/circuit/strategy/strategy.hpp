#pragma once

#include "circuit/cnf.hpp"
#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// Plays the winner's part by a certificate.
class Strategy {
 public:
  /// Keeps references to all arguments.
  Strategy(const Game& game, const Certificate& certificate, Budget& budget);

  /// An initial state that the winner wins. Throws GaveUp if there is none.
  Bits start();
  /// Whether player 0's winning set has this state.
  bool is_in_set(const Bits& state);
  /// Player 1's move; nothing outside his layers.
  std::optional<Bits> input_at(const Bits& state);
  /// Controls that avoid the error, and that stay in player 0's winning set if she has one.
  std::optional<Bits> reply_to(const Bits& state, const Bits& input);

  struct Outcome {
    Bits next;
    bool raises_error;
  };
  Outcome step(const Bits& state, const Bits& input, const Bits& controls);

 private:
  const Game& game_;
  const Certificate& certificate_;
  Budget& budget_;
  /// These evaluate the certificate's logic, and the game's.
  Simulator claims_;
  Simulator circuit_;
  /// These two are set up with the first reply.
  Aig logic_;
  std::optional<Cnf> replies_;
};

}  // namespace haven::circuit
