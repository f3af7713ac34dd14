#pragma once

#include "language/overrides.hpp"
#include "language/typed/tree.hpp"
#include "model/game.hpp"

namespace haven::language {

/// The game that a typed tree stands for, with `overrides` in place of the parameters' defaults. `source` is
/// the tree's. Throws InputError.
model::Game expand_model(const typed::Model& tree, const Overrides& overrides, const Source& source,
                         std::vector<std::string>& warnings, Budget& budget);

}  // namespace haven::language
