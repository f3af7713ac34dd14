// What a finite part proves about the whole. With the frontier counted for player 0, what she still loses is
// lost; with the frontier counted against her, what she still wins is won.
#pragma once

#include <functional>
#include <optional>

#include "base/statistics.hpp"
#include "graph/explorer.hpp"
#include "graph/proof/solution.hpp"
#include "haven/validation.hpp"

namespace haven::graph {

Priorities priorities_with_frontier_for(Player player, const FinitePart& part);
Solution solve_with_frontier_for(Player player, const FinitePart& part, Budget& budget);

/// A verdict on a Space, from its finite part alone.
struct FiniteProof {
  Explorer explorer;
  FinitePart part;
  Solution solution;
  Player winner = 0;
  /// All initial vertices if player 0 wins; else one that she loses.
  std::vector<Vertex> starts;

  /// What plays from `starts` visit under the winner's strategy; never the frontier. If she wins by ending
  /// the play, each vertex comes after all that her plays can go on to.
  [[nodiscard]] Vertices support() const;
};

/// Explores ever more, up to `max_vertices`, until the finite part decides. Else throws GaveUp.
FiniteProof decide_by_exploring(Space& space, std::size_t max_vertices, Budget& budget, Statistics& stats);

/// Whom a certificate shows to win from a vertex, if it speaks of it.
using Claim = std::function<std::optional<Player>(Key)>;

/// Holds the verdict `winner` and each claim against the finite part.
Validation validate(Space& space, Player winner, const Claim& claim, std::size_t max_vertices,
                    Budget& budget);

}  // namespace haven::graph
