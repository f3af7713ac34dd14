#pragma once

#include <span>

#include "polyhedra/polyhedron.hpp"

namespace haven::polyhedra {

/// The same points within `context`, by constraints of which none follows from the others and the context.
Polyhedron without_redundancy(Space& space, const Polyhedron& polyhedron, const Polyhedron& context = {});

/// The points of `context` for which some values of `dimensions` are in `polyhedron`; outside the context the
/// result is arbitrary. It is exact. Where that would take a remainder, as for x = 2 y with an unbounded y,
/// there is none.
std::optional<Union> project(Space& space, const Polyhedron& polyhedron,
                             std::span<const Dimension> dimensions, const Polyhedron& context = {});

}  // namespace haven::polyhedra
