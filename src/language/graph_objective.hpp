#pragma once

#include "graph/game.hpp"
#include "language/vertex_sets.hpp"

namespace haven::language {

/// Reads an objective line of a graph other than `safe`, from its keyword on. A parity objective takes the
/// game's `written_priorities`, in which `no_priority` marks a gap.
graph::Objective read_graph_objective(Tokens& tokens, VertexSets& sets, const graph::Game& game);

constexpr std::uint32_t no_priority = graph::no_vertex;

}  // namespace haven::language
