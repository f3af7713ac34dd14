#pragma once

#include "model/strategy/policy.hpp"

namespace haven::model {

/// Fills in the policy's conditions and its memory: the innermost loop of the proof that the play is in, and
/// the ranks at which the descents round it began.
void follow_stages(const Game& game, const Stages& stages, Policy& policy, Budget& budget);

}  // namespace haven::model
