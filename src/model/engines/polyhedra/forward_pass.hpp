#pragma once

#include "model/engines/polyhedra/control_graph.hpp"

namespace haven::model::polyhedral {

/// The locations that plays can reach, with bounds on the data and the edges that those allow. Nothing if
/// they are too many.
std::optional<std::vector<Location>> reachable_locations(const Layout& layout, Transitions& transitions,
                                                         Space& space);

}  // namespace haven::model::polyhedral
