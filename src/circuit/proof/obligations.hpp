// The conditions of a proof on a circuit, for solvers outside haven. They are stated apart from the
// checker's, and the tests hold the two against each other.
#pragma once

#include "base/obligation.hpp"
#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// Each file has the `notes` as comments.
void list_obligations(const Game& game, const Certificate& certificate, const ObligationSink& sink,
                      Budget& budget, const std::vector<std::string>& notes = {});

}  // namespace haven::circuit
