// Who wins where in a plane of a model's states. The game's own answer comes first. It may speak of little
// more than the initial states, so what it leaves open is then solved from the plane's states, for a short
// time.
#pragma once

#include "model/strategy/plane.hpp"
#include "portfolio/member.hpp"
#include "portfolio/task.hpp"

namespace haven::portfolio {

/// Also settles the plane. `game` is a model without free parameters.
model::Regions find_regions(const AnyGame& game, Options options, model::Plane& plane, Budget& budget);

/// For Purpose::regions: what each player wins of the states that plays can reach. The result's certificate
/// has a case for each player who is proved to win somewhere. Keeps a reference to `task`.
Member regions_member(const Task& task);

}  // namespace haven::portfolio
