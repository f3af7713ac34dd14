// Formulas of the modal μ-calculus, in the form in which they are played (Emerson and Jutla, 1991). Player 0
// shows that a node holds at a vertex by choosing at disjunctions and diamonds; player 1 chooses at
// conjunctions and boxes. A variable is an edge back to its fixpoint, and an infinite play is decided by the
// outermost fixpoint on it, which has the highest priority.
#pragma once

#include <vector>

#include "graph/game.hpp"

namespace haven::graph {

struct Formula {
  struct Node {
    enum class Type : std::uint8_t { set, junction, modality, fixpoint };

    Type type = Type::junction;
    /// Who chooses among the children, or among the edges. A set holds at its members if this is 0, and
    /// elsewhere if it is 1.
    Player chooser = 0;
    std::vector<std::size_t> children = {};
    /// Of a set: its vertices. Of a modality: its actions, and last whether it takes edges without one.
    std::vector<bool> members = {};
    /// Of a fixpoint: odd for μ, even for ν.
    std::uint32_t priority = 0;
  };

  std::vector<Node> nodes;
  std::size_t root = 0;
};

}  // namespace haven::graph
