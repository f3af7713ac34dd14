#pragma once

#include "graph/engines/formula.hpp"
#include "language/tokens.hpp"

namespace haven::language {

/// Reads a whole text as a formula of the μ-calculus or of CTL about `game`.
graph::Formula read_formula(Tokens tokens, const graph::Game& game);

}  // namespace haven::language
