// What player 0 wants of a play. Whatever the objective, a player who cannot move loses, unless the play has
// been decided before.
#pragma once

#include <optional>
#include <set>
#include <variant>

#include "graph/arena.hpp"

namespace haven::graph {

/// `player` wins as soon as the play is in `targets`, and loses infinite plays. This is reachability for
/// player 0, and safety if the player is 1 and the targets are the unsafe vertices.
struct Reach {
  Player player = 0;
  VertexSet targets;
};

/// The largest priority that is seen infinitely often is even. Büchi and co-Büchi need two priorities.
struct Parity {
  Priorities priorities;
};

/// For each vertex, a bit for each set that holds it.
using Colours = std::vector<std::uint32_t>;

/// Each of `sets` sets is visited.
struct ReachEach {
  static constexpr std::size_t max_sets = 24;
  Colours colours;
  std::size_t sets = 0;
};

/// The colours that are seen infinitely often are one of the accepted combinations.
struct Muller {
  /// An appearance record of this many colours fits a machine word. With k colours there are about k!
  /// records.
  static constexpr std::size_t max_colours = 14;
  /// One colour is kept for all that is not listed.
  static constexpr const char* too_many_names = "a Muller condition may list at most 13 different names";
  Colours colours;
  std::size_t count = 0;
  std::set<std::uint32_t> accepted;
};

/// A deterministic automaton reads the play from its state 0, and the largest priority of the states that it
/// visits infinitely often is even.
struct ParityAutomaton {
  struct Transition {
    VertexSet guard;
    std::uint32_t target = 0;
  };
  struct State {
    std::uint32_t priority = 0;
    /// The first whose guard holds is taken. One always does.
    std::vector<Transition> transitions;
  };

  [[nodiscard]] std::uint32_t next(std::uint32_t state, Vertex vertex) const;

  std::vector<State> states;
};

using Objective = std::variant<Reach, Parity, ReachEach, Muller, ParityAutomaton>;

Objective safety(VertexSet safe);
Objective buchi(const VertexSet& recurring);
Objective cobuchi(const VertexSet& persisting);

/// Reverses the order of priorities and keeps their parity, which turns min-parity into max-parity.
void reverse_priorities(std::span<std::uint32_t> priorities);
Objective max_parity(std::span<const std::uint32_t> priorities);

/// These throw InputError past their limits.
Objective reach_each(const std::vector<VertexSet>& sets, std::size_t vertices);
/// `accepted` lists combinations of `sets`, by index. The sets that it never lists merge into one colour.
Objective muller(const std::vector<std::vector<Vertex>>& sets,
                 const std::vector<std::vector<std::uint32_t>>& accepted, std::size_t vertices);

/// The same with a set for each vertex.
Objective muller_over_vertices(const std::vector<std::vector<Vertex>>& accepted, std::size_t vertices);

/// Whether strategies for it need no memory.
inline bool is_positional(const Objective& objective) {
  return std::holds_alternative<Reach>(objective) || std::holds_alternative<Parity>(objective);
}

}  // namespace haven::graph
