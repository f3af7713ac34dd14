#pragma once

#include "base/source.hpp"
#include "graph/formula.hpp"

namespace haven::language {

/// Reads a whole text as a formula of the μ-calculus or of CTL about `game`.
graph::Formula read_formula(const Source& source, const graph::Game& game, Budget& budget);

}  // namespace haven::language
