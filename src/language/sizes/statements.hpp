#pragma once

#include "language/sizes/evaluator.hpp"

namespace haven::language::sized {

/// Changes the evaluator's store to the values after these statements.
void execute(const typed::Block& block, Evaluator& evaluator);

/// Adds the variables that these statements assign, by the tree's indices.
void add_written(const typed::Block& block, std::set<std::size_t>& written);

std::vector<std::size_t> fields_of(const std::set<std::size_t>& variables, const Bindings& bindings);

}  // namespace haven::language::sized
