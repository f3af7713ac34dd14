// The Evaluator's treatment of variables, tables and their indices.
#include <fmt/core.h>

#include "base/text.hpp"
#include "language/sizes/evaluator.hpp"

namespace haven::language::sized {

Cases Evaluator::checked_index(const typed::Expression& use, std::size_t dimension, const Linear& size) {
  Cases index = value(use.operands[dimension]);
  const Condition is_outside =
      logic_.either(logic_.at_most(index, just({-1})), logic_.at_most(just(size), index));
  if (const auto where = size_with(is_outside)) {
    source_.fail(use.operands[dimension].token.offset,
                 fmt::format("index out of range: this can be outside {} when {} = {}", quote(use.token.text),
                             size_name(), *where),
                 fmt::format("rule that out with 'when', 'if' or 'assume {} >= ...', or wrap around with '%'",
                             size_name()));
  }
  return index;
}

Cases Evaluator::constant_index(const typed::Expression& use, std::size_t dimension, std::int64_t size) {
  const Cases index = checked_index(use, dimension, {size});
  Cases digit;
  for (std::int64_t one = 0; one < size; ++one)
    logic_.add_case(digit, {one}, logic_.equal(index, just({one})));
  return digit;
}

Cases Evaluator::look_up(const typed::Expression& use) {
  const typed::Table& table = model_.tables[use.index];
  std::vector<Cases> indices;
  indices.reserve(table.dimensions.size());
  for (const std::size_t size : table.dimensions)
    indices.push_back(constant_index(use, indices.size(), static_cast<std::int64_t>(size)));
  return look_up(table, indices, 0, 0);
}

Cases Evaluator::look_up(const typed::Table& table, const std::vector<Cases>& indices, std::size_t dimension,
                         std::size_t row) {
  if (dimension == indices.size()) return in_scope({}, table.entries[table.cells[row]]);
  Cases result;
  for (const auto& [index, is_meant] : indices[dimension]) {
    const std::size_t inner = (row * table.dimensions[dimension]) + static_cast<std::size_t>(index.constant);
    for (const auto& [one, when] : look_up(table, indices, dimension + 1, inner))
      logic_.add_case(result, one, logic_.both(is_meant, when));
  }
  return result;
}

Evaluator::Access Evaluator::access(const typed::Expression& variable) {
  if (variable.index >= bindings_.placements.size())
    throw NotRegular("a declaration that depends on a variable");
  const Placement& placement = bindings_.placements[variable.index];
  Access result;
  Cases field = just({});
  for (std::size_t dimension = 0; dimension < placement.dimensions.size(); ++dimension) {
    if (const auto size = placement.dimensions[dimension]) {
      field = logic_.plus(constant_index(variable, dimension, *size), field, *size);
    } else {
      result.index = checked_index(variable, dimension, Linear::of(Linear::size));
    }
  }
  for (const auto& [offset, when] : field)
    result.fields.emplace_back(placement.first_field + static_cast<std::size_t>(offset.constant), when);
  return result;
}

Cases Evaluator::read(const typed::Expression& variable, const Access& where) {
  const std::optional<CellLoop>& loop = bindings_.loop;
  if (where.index && loop && loop->written.contains(variable.index) &&
      size_with(logic_.at_most(*where.index, just(Linear::of(loop->place, -1))))) {
    throw NotRegular(
        "a loop that reads an earlier cell of an array that it writes; with a primed assignment it can");
  }
  Cases result;
  for (const auto& [field, is_meant] : where.fields) {
    const Cases& stored = bindings_.store[field];
    for (const auto& [one, when] : where.index ? logic_.at(stored, cell_, *where.index) : stored)
      logic_.add_case(result, one, logic_.both(is_meant, when));
  }
  return result;
}

}  // namespace haven::language::sized
