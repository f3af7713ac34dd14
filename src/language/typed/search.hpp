#pragma once

#include "language/typed/tree.hpp"

namespace haven::language::typed {

/// Whether a node passes the test, in the expression or in a function that it may call.
bool has_node(const Model& model, const Expression& expression, bool (*passes)(const Expression&),
              Budget& budget);

}  // namespace haven::language::typed
