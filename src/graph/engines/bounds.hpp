// What a finite part of an arena proves about the whole.
//
// One vertex, the frontier, stands for all that has not been explored. Solve the part with the frontier won
// by player 0: if she loses a vertex even so, player 1 wins it without leaving the part, and so wins it in
// the whole game. Solve it again with the frontier won by player 1: what she wins then, she wins in the whole
// game too. The two solutions bound her winning region from above and from below.
#pragma once

#include <functional>
#include <optional>

#include "base/statistics.hpp"
#include "graph/explorer.hpp"
#include "graph/proof/solution.hpp"
#include "haven/validation.hpp"

namespace haven::graph {

/// These two treat the part as if `player` won at the frontier.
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

  /// The vertices that plays from `starts` visit under the winner's strategy; the frontier is never one. If
  /// the winner has to reach a target, each vertex is listed after its successors in those plays.
  [[nodiscard]] Vertices support() const;
};

/// Explores ever more, up to `max_vertices`, until the finite part decides. Else throws GaveUp.
FiniteProof decide_by_exploring(Space& space, std::size_t max_vertices, Budget& budget, Statistics& stats);

/// The winner at a vertex according to a certificate, or nothing if the certificate does not cover the
/// vertex.
using Claim = std::function<std::optional<Player>(Key)>;

/// Solves the part near the initial vertices, and looks for a contradiction with `winner` or with a claim.
Validation validate(Space& space, Player winner, const Claim& claim, std::size_t max_vertices,
                    Budget& budget);

}  // namespace haven::graph
