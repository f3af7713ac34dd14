#pragma once

#include "terms/term.hpp"

namespace haven::model {

/// The same set for a person to read. It drops each disjunct that another plainly contains, and merges two
/// that differ only in the sign of one literal. It asks no solver, and leaves a long union as it is.
terms::Term short_union(const terms::Term& set);

}  // namespace haven::model
