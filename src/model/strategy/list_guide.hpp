#pragma once

#include "model/proof/certificate.hpp"
#include "model/strategy/sample_play.hpp"

namespace haven::model {

/// Keeps references to all arguments. The list must have a state.
Guide guide_of(const Game& game, Player winner, const StateList& list, Budget& budget);

}  // namespace haven::model
