#pragma once

#include "solvers/smt.hpp"

namespace haven::model {

/// Like `smt.find`. If one conjunct is a union of many polyhedra, it asks for each of them in turn, which Z3
/// answers several times faster than the whole.
std::optional<terms::Values> find_by_cases(solvers::Smt& smt, const terms::Term& formula);

}  // namespace haven::model
