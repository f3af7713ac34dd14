#pragma once

#include <initializer_list>
#include <memory>
#include <span>

#include "base/budget.hpp"

namespace haven::solvers {

/// A variable's number, negated for its complement.
using Literal = int;

/// One incremental CaDiCaL solver, set up for many small queries.
class Sat {
 public:
  Sat();
  Sat(const Sat&) = delete;
  Sat& operator=(const Sat&) = delete;
  Sat(Sat&&) = delete;
  Sat& operator=(Sat&&) = delete;
  ~Sat();

  /// The first of `count` consecutive fresh variables.
  Literal new_variables(std::size_t count = 1);

  void add(std::span<const Literal> clause);
  void add(std::initializer_list<Literal> clause) { add(std::span(clause.begin(), clause.size())); }

  /// Makes this the value that the solver tries first, in every later query.
  void prefer(Literal literal);

  /// Whether the clauses are satisfiable. Throws Stopped.
  bool solve(Budget& budget);

  /// In the model of the last `solve`; no clause may have been added since.
  [[nodiscard]] bool holds(Literal literal) const;

 private:
  struct Backend;
  std::unique_ptr<Backend> backend_;
  Literal variables_ = 0;
};

}  // namespace haven::solvers
