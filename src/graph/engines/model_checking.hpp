// Evaluates a formula by solving a parity game on the pairs of a subformula and a vertex; see
// graph/formula.hpp.
#pragma once

#include "graph/formula.hpp"

namespace haven::graph {

/// The vertices at which the formula holds. The strategies behind the answer go through the checker.
VertexSet evaluate(const Game& game, const Formula& formula, Budget& budget);

}  // namespace haven::graph
