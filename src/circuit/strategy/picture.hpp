#pragma once

#include "base/budget.hpp"
#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// The functions of player 0's controls, as text for Graphviz. Throws InputError if she loses, or if the
/// picture would be too large to read.
std::string draw_controller(const Game& game, const Certificate& certificate, Budget& budget);

}  // namespace haven::circuit
