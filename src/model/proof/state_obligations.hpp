#pragma once

#include "base/obligation.hpp"
#include "model/proof/certificate.hpp"

namespace haven::model {

/// The obligations of a list of states.
void list_obligations(const Game& game, Player winner, const StateList& list, const ObligationSink& sink,
                      Budget& budget);

}  // namespace haven::model
