// The conditions of a model's proof, for solvers outside haven. Beyond those of form they are stated apart
// from the checker's, and the tests hold the two against each other. Writing them asks no solver to decide
// any.
#pragma once

#include "base/obligation.hpp"
#include "model/proof/family.hpp"

namespace haven::model {

void list_obligations(const Game& game, const Certificate& certificate, const ObligationSink& sink,
                      Budget& budget);
void list_obligations(const Game& game, const Cases& cases, const ObligationSink& sink, Budget& budget);

}  // namespace haven::model
