// The conditions of a proof on a parity game, for solvers outside haven. They are stated apart from the
// checker's, and the tests hold the two against each other.
#pragma once

#include "circuit/proof/dimacs.hpp"
#include "circuit/proof/parity_certificate.hpp"

namespace haven::circuit {

void list_obligations(const ParityGame& game, const ParityCertificate& certificate, const Legend& legend,
                      const ObligationSink& sink);

}  // namespace haven::circuit
