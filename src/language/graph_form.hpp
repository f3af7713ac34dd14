#pragma once

#include "graph/game.hpp"
#include "language/parameters.hpp"

namespace haven::language {

/// Reads a .hv file that lists its vertices and edges.
graph::Game read_graph_form(Tokens tokens, ParameterReader& parameters);

}  // namespace haven::language
