#pragma once

#include "graph/engines/attractor.hpp"
#include "graph/proof/solution.hpp"

namespace haven::graph {

/// What the parity algorithms work on: a part of an arena in which every vertex has a successor, and which
/// no player gains by leaving.
struct ParitySubgame {
  const Arena& arena;
  const Priorities& priorities;
  /// Its vertices, the highest priority first.
  std::span<const Vertex> by_priority;
  /// Shared: no run of it outlasts a step of an algorithm.
  Attractor& attractor;
  Budget& budget;

  /// Starts an attractor to the top of the vertices for which `inside` holds: all those above the highest
  /// priority of the other parity. `cursor` is a place in `by_priority` before which none is inside; it
  /// moves behind the top. Returns the player whom the top favours.
  template <class Inside>
  Player start_at_top(std::size_t& cursor, Inside inside) const {
    const std::size_t first = cursor;
    while (!inside(by_priority[cursor])) ++cursor;
    const Player player = favoured_by(priorities[by_priority[cursor]]);
    attractor.start(player);
    for (; cursor < by_priority.size(); ++cursor) {
      if (!inside(by_priority[cursor])) continue;
      if (favoured_by(priorities[by_priority[cursor]]) != player) break;
      attractor.add(by_priority[cursor]);
    }
    attractor.charge(cursor - first);
    return player;
  }
};

}  // namespace haven::graph
