#pragma once

#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

struct PlayedStep {
  Bits state;
  Bits input;
  Bits controls;
  bool raises_error = false;
};

/// A play in which player 1 follows the layers and player 0 avoids the error while she can. A very long one
/// is cut short.
std::vector<PlayedStep> losing_play(const Game& game, const Certificate& certificate, Budget& budget);

/// Lines for a person.
std::string explain(const Game& game, const Certificate& certificate, Budget& budget);

}  // namespace haven::circuit
