#pragma once

#include <cassert>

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
  /// The algorithms can share it, as each finishes its run of the attractor within one `step`.
  Attractor& attractor;
  Budget& budget;

  /// Starts an attractor whose targets are the *top* of the vertices for which `inside` holds: those whose
  /// priority is above every priority of the other parity. No vertex before `cursor` in `by_priority` may be
  /// inside, and `cursor` is moved past the top. Returns the player whom the top favours.
  template <class Inside>
  Player start_at_top(std::size_t& cursor, Inside inside) const {
    const std::size_t first = cursor;
    while (cursor < by_priority.size() && !inside(by_priority[cursor])) ++cursor;
    assert(cursor < by_priority.size());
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
