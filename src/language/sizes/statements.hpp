#pragma once

#include "language/sizes/evaluator.hpp"

namespace haven::language::sized {

/// Leaves the new values in the evaluator's store.
void execute(const typed::Block& block, Evaluator& evaluator);

/// The fields that the block may assign to.
std::set<std::size_t> fields_written(const typed::Block& block, const Bindings& bindings);

}  // namespace haven::language::sized
