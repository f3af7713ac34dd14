#pragma once

#include "model/engines/polyhedra/loop_game.hpp"

namespace haven::model::polyhedral {

/// Looks for loops without waiting for a pattern. It takes each inequality of a new polyhedron as a rank, and
/// the rest as the set in which to lower it (Heim and Dimitrova, arXiv 2601.14068).
///
/// One after the other, such loops make a chain: first x gets to its goal, then y. Within each other, they
/// make a lexicographic rank: to lower x the player first needs y <= 0, and so y is the rank of an inner
/// loop.
class RankSearch {
 public:
  /// Keeps a reference to `attractor`.
  RankSearch(Attractor& attractor, Nesting nesting) : attractor_(attractor), nesting_(std::move(nesting)) {}

  /// Grows the attractor for as long as it finds loops.
  void run();
  /// Tries what a visit has added. True if that gave a loop.
  bool follow(const Attractor::Visit& visit);

  /// The descents that it has proved.
  [[nodiscard]] const FactIds& loops() const { return loops_; }

 private:
  bool try_cubes(LocationId head, FactId first_new, bool needs_traps);
  [[nodiscard]] std::vector<Guess> guesses_at(LocationId head, FactId first_new) const;

  Attractor& attractor_;
  Nesting nesting_;
  FactIds loops_;
  /// Heads with the patterns that have been tried there, without traps or with them.
  std::set<std::tuple<LocationId, std::size_t, bool>> tried_;
};

}  // namespace haven::model::polyhedral
