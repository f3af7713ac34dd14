// The checker's searches for a cycle that a player loses, in a graph of the plays that her strategy allows.
#pragma once

#include <functional>
#include <optional>

#include "graph/objective.hpp"

namespace haven::graph {

struct Plays {
  std::size_t size = 0;
  std::function<std::span<const Vertex>(Vertex)> successors;
};

/// A node on a cycle within `nodes` whose highest priority does not favour `player`.
std::optional<Vertex> find_losing_cycle(const Plays& plays, std::vector<Vertex> nodes, Player player,
                                        const std::function<std::uint32_t(Vertex)>& priority, Budget& budget);

/// A node on a closed walk within `nodes` whose colours together satisfy `is_lost`.
std::optional<Vertex> find_losing_colours(const Plays& plays, std::vector<Vertex> nodes,
                                          const std::function<std::uint32_t(Vertex)>& colours,
                                          const std::function<bool(std::uint32_t)>& is_lost, Budget& budget);

}  // namespace haven::graph
