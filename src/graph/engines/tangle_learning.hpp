// Tangle learning (van Dijk, CAV 2018).
//
// A tangle is a strongly connected set of vertices in which one player has a strategy that wins every cycle.
// The opponent must therefore leave it, to one of its *escapes*. So once all escapes are in that player's
// attractor, the whole tangle can be attracted too.
//
// A pass divides the game into regions, from the highest priority down: each is the attractor, with the known
// tangles, of the highest priorities left. If the opponent cannot get from some part of a region to a lower
// region, that part holds a new tangle. The lowest region always does, so each pass learns something. A
// tangle without escapes is a *dominion*: its player has won it, and it is removed with its attractor.
#pragma once

#include "base/components.hpp"
#include "graph/engines/parity_subgame.hpp"

namespace haven::graph {

class TangleLearning {
 public:
  /// `solution` holds what is known outside the subgame.
  TangleLearning(const ParitySubgame& game, Solution solution);

  /// Computes one region, or ends a pass. True once the subgame is solved.
  bool step();

  Solution take_solution() { return std::move(solution_); }
  [[nodiscard]] std::size_t tangles() const { return tangles_.size(); }

 private:
  /// An open vertex is unsolved, and in no region of this pass yet.
  enum class Status : std::uint8_t { solved, in_region, open };

  struct Tangle {
    Player player = 0;
    /// Each vertex with its move, which counts where the player owns it.
    std::vector<std::pair<Vertex, Vertex>> members;
    std::vector<Vertex> escapes;
    /// `escapes_left` counts the escapes that the attractor has yet to visit. It is valid only in the
    /// attractor's run number `run`.
    std::size_t run = 0;
    std::size_t escapes_left = 0;
  };
  /// The tangles that escape to one vertex form a linked list.
  struct Link {
    std::uint32_t tangle;
    std::uint32_t next;
  };

  void compute_region();
  void end_pass();
  /// Grows the attractor within the open vertices.
  void grow_with_tangles(Player player);
  void attract_if_ready(Tangle& tangle);
  [[nodiscard]] bool can_stay_in_region(Vertex top, Player player);
  void learn(std::span<const Vertex> component, Player player);
  [[nodiscard]] std::span<const Vertex> plays_from(Vertex vertex, Player player) const;
  [[nodiscard]] bool is_open(Vertex vertex) const { return status_[vertex] == Status::open; }

  ParitySubgame game_;
  Solution solution_;
  Vertices unsolved_;
  std::vector<Status> status_;
  std::size_t open_count_;
  std::size_t cursor_ = 0;
  std::size_t runs_ = 0;
  std::vector<Tangle> tangles_;
  std::vector<Tangle> dominions_;
  BigVector<std::uint32_t> first_link_;
  std::vector<Link> links_;
  Components components_;
  VertexSet in_component_;
};

}  // namespace haven::graph
