#pragma once

#include <memory>
#include <vector>

#include "model/game.hpp"
#include "solvers/smt.hpp"

namespace haven::model {

/// Each half of an equation can then be dropped, or moved, alone.
Terms with_equations_split(const Terms& literals);

/// A growing set of states, as a union of cubes: conjunctions of literals. Cubes are kept large and few,
/// which is what decides the speed of a fixpoint.
class CubeUnion {
 public:
  /// Keeps references to both arguments. Only states in the game's domain count.
  CubeUnion(const Game& game, Budget& budget);

  /// The cubes that came with `add` number `first` (from 0) or later, and have not been pruned.
  [[nodiscard]] Term set(std::size_t first = 0) const { return any_of(added_since(first)); }
  [[nodiscard]] Terms added_since(std::size_t first) const;
  [[nodiscard]] std::size_t size() const { return cubes_.size(); }
  [[nodiscard]] std::size_t additions() const { return additions_; }

  /// A solver for the states outside the union. Leave it as it was found.
  solvers::Smt& outside() { return *outside_; }

  /// Adds `region`, of which only states that satisfy `hint` can be new. True if any was.
  bool add(const Term& region, const Term& hint = {});

 private:
  struct Cube {
    Term term;
    /// A state that no other cube holds, if one is known.
    std::optional<Values> witness;
    std::size_t addition;
  };

  Term enlarge(Terms literals);
  void loosen(Terms& literals, Term& bound);
  void prune(std::size_t first_new);
  void restart_solvers();

  const Game& game_;
  Budget& budget_;
  solvers::Tuning tuning_;
  std::vector<Cube> cubes_;
  std::size_t additions_ = 0;
  /// Both exclude the union. During an `add`, the second also excludes what is being added.
  std::unique_ptr<solvers::Smt> outside_;
  std::unique_ptr<solvers::Smt> beyond_;
  solvers::Smt plain_;

  std::size_t pruned_since_restart_ = 0;
};

}  // namespace haven::model
