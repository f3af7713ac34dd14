#pragma once

#include "model/strategy/plane.hpp"

namespace haven::model {

/// Who wins where in the plane, as text for Graphviz.
std::string draw_chart(const Game& game, const Plane& plane, const Regions& regions, Budget& budget);

}  // namespace haven::model
