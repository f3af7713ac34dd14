#pragma once

#include <memory>

#include "graph/explorer.hpp"
#include "model/game.hpp"
#include "solvers/smt.hpp"

namespace haven::model {

struct Solutions {
  /// In each, the listed variables in their order.
  std::vector<Values> all;
  bool is_complete = true;
};

/// Lists the values of some variables that satisfy a formula in them alone. It branches on variables with
/// evident ranges, and leaves the rest to Z3.
class SolutionLister {
 public:
  /// Keeps references to both arguments.
  SolutionLister(const Game& game, Budget& budget) : game_(game), budget_(budget) {}

  /// Obeys the limits of `listing`, and charges it for the effort.
  Solutions list(const Term& formula, const Terms& variables, graph::Listing& listing);

 private:
  class Search;

  const Game& game_;
  Budget& budget_;
  std::unique_ptr<solvers::Smt> smt_;
};

}  // namespace haven::model
