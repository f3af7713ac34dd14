#pragma once

#include "graph/game.hpp"
#include "language/tokens.hpp"

namespace haven::language {

/// Reads an objective line of a graph, from its keyword on. A parity objective takes the game's
/// `written_priorities`, in which `no_priority` marks a gap.
graph::Objective read_graph_objective(Tokens& tokens, const graph::Game& game);

constexpr std::uint32_t no_priority = graph::no_vertex;

}  // namespace haven::language
