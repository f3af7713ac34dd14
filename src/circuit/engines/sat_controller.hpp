#pragma once

#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// If player 0 wins, gives each control a function, found by SAT from the winning set alone.
void add_controller(const Game& game, Certificate& certificate, Budget& budget);

}  // namespace haven::circuit
