// Zielonka's algorithm (1998).
//
// Say that the highest priorities favour player P, and let A be P's attractor to them. Solve the game without
// A. P cannot leave that subgame, so what the opponent wins there the opponent wins in the whole game,
// together with its attractor B. If B reaches into A, remove B and solve the remainder again. Otherwise P
// wins all but B: a play either stays in P's part of the subgame, or enters A again and again and so sees a
// highest priority infinitely often.
//
// The recursion is a stack on the heap. Every subgame on it is a suffix of one array, so removing vertices is
// a few swaps and membership is one comparison.
#pragma once

#include <array>

#include "graph/engines/parity_subgame.hpp"

namespace haven::graph {

class Zielonka {
 public:
  /// `solution` holds what is known outside the subgame.
  Zielonka(const ParitySubgame& game, Solution solution);

  /// Enters or leaves one call. True once the subgame is solved.
  bool step();

  Solution take_solution() { return std::move(solution_); }
  [[nodiscard]] std::size_t calls() const { return calls_; }

 private:
  struct Call {
    /// The unsolved part starts at `begin`: first the top, then the rest of A from `top_end`, then the
    /// inner call's subgame from `inner`.
    Vertex begin = 0;
    Vertex top_end = 0;
    Vertex inner = 0;
    /// No vertex of this call comes before this place in `by_priority`.
    std::size_t cursor = 0;
    Player player = 0;
    /// How many vertices this call has given to each player.
    std::array<Vertex, 2> won = {};
  };

  void descend();
  /// Goes on after an inner call in which the players won this many vertices. True if the current call is
  /// finished too, and false if it has a remainder to solve.
  bool resume(const std::array<Vertex, 2>& inner_won);
  /// Moves the attractor's members to the front of the suffix at `begin`, and returns where they end.
  Vertex move_to_front(Vertex begin);
  [[nodiscard]] auto suffix(Vertex begin) const {
    return [this, begin](Vertex vertex) { return places_[vertex] > begin; };
  }

  ParitySubgame game_;
  Solution solution_;
  Vertices vertices_;
  /// One more than the index in `vertices_`; 0 outside the subgame.
  Vertices places_;
  std::vector<Call> stack_ = {Call()};
  std::size_t calls_ = 0;
};

}  // namespace haven::graph
