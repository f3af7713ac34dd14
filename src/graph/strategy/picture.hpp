// Pictures, as text for Graphviz. Each function throws InputError if its picture would be too large to read.
#pragma once

#include "graph/explorer.hpp"
#include "graph/proof/certificate.hpp"

namespace haven::graph {

/// With owners, regions and strategies, and for safety and reachability the layers.
std::string draw_arena(const Game& game, const Certificate& certificate, Budget& budget);
/// The same for the part of a space near its initial vertices, coloured as far as that part decides.
std::string draw_arena(Space& space, std::size_t max_vertices, Budget& budget);

}  // namespace haven::graph
