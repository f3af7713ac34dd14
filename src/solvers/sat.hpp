#pragma once

#include <initializer_list>
#include <memory>
#include <span>

#include "base/budget.hpp"
#include "base/pinned.hpp"

namespace haven::solvers {

/// A variable's number, negated for its complement.
using Literal = int;

/// One incremental CaDiCaL solver, set up for many small queries.
class Sat : Pinned {
 public:
  Sat();
  ~Sat();

  /// The first of `count` consecutive fresh variables.
  Literal new_variables(std::size_t count = 1);

  void add(std::span<const Literal> clause);
  void add(std::initializer_list<Literal> clause) { add(std::span(clause.begin(), clause.size())); }

  /// Makes this the value that the solver tries first, in every later query.
  void prefer(Literal literal);

  /// Whether the clauses are satisfiable. Throws Stopped.
  bool solve(Budget& budget) { return solve_within(-1, {}, budget) == true; }
  /// The same under assumptions. There is no answer if it takes more than `conflicts`; a negative number is
  /// no limit.
  std::optional<bool> solve_within(int conflicts, std::span<const Literal> assumptions, Budget& budget);

  /// In the model of the last `solve`; no clause may have been added since.
  [[nodiscard]] bool holds(Literal literal) const;
  /// Whether this assumption is in the unsatisfiable core of the last query.
  [[nodiscard]] bool was_needed(Literal assumption) const;

 private:
  struct Backend;
  std::unique_ptr<Backend> backend_;
  Literal variables_ = 0;
};

}  // namespace haven::solvers
