#pragma once

#include "graph/proof/certificate.hpp"

namespace haven::graph {

/// A vertex, with what player 0's strategy remembers there.
struct MemoryState {
  Vertex vertex = no_vertex;
  /// Hers, unless the play is won already.
  std::optional<Vertex> move = std::nullopt;
  /// Positions in the list.
  std::vector<std::uint32_t> successors = {};
};

/// Those that plays by her strategy reach. The first stands for the time before the initial vertex.
std::vector<MemoryState> memory_states(const Game& game, const Certificate& certificate);

}  // namespace haven::graph
