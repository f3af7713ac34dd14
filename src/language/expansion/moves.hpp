#pragma once

#include "language/expansion/variables.hpp"

namespace haven::language {

/// For a game whose state variables and turns are settled. The state's entries in the store are left as they
/// were.
model::Move expand_move(const typed::Move& written, Expander& expander, VariableTable& variables,
                        const model::Game& game);

}  // namespace haven::language
