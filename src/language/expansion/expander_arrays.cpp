// The Expander's treatment of variables, tables and their indices.
#include <fmt/core.h>

#include <cassert>

#include "base/text.hpp"
#include "language/expansion/expander.hpp"
#include "language/expansion/pieces.hpp"
#include "terms/bounds.hpp"
#include "terms/evaluate.hpp"

namespace haven::language {

using terms::Term;
using terms::Terms;

namespace {

/// A constant index can be out of range in a branch that no state takes; then there is no offset.
std::optional<std::size_t> offset_in(std::size_t size, const Term& index) {
  if (index->number < 0 || index->number >= size) return std::nullopt;
  return index->number.get_num().get_ui();
}

/// By the ranges of its variables, and by the facts that bound the same sum, as `0 <= x + dx < N` does.
terms::Interval range_under(const Term& facts, const Term& index) {
  terms::Interval range = terms::Bounds(facts).of(index);
  if (index->op != terms::Op::sum) return range;
  const Term varying = left_side(index);
  for (const Term& fact : conjuncts(facts)) {
    if (fact->op != terms::Op::at_most || fact->operands != index->operands) continue;
    const terms::Number high = index->number + fact->number;
    const terms::Number low = index->number - fact->number;
    if (left_side(fact) == varying) range.high = std::min(high, range.high.value_or(high));
    if (left_side(fact) == -1 * varying) range.low = std::max(low, range.low.value_or(low));
  }
  return range;
}

/// For a row of `size` constant truth values: that `index` is in one of the runs that are true. All rows
/// share those conditions, so a picture takes half the nodes that halving would.
Term in_true_run(const Term& index, const std::vector<Piece>& runs, std::size_t size) {
  Terms parts;
  for (std::size_t run = 0; run < runs.size(); ++run) {
    if (is_false(runs[run].value)) continue;
    const Term first = terms::constant(runs[run].start);
    const Term last = terms::constant((run + 1 < runs.size() ? runs[run + 1].start : size) - 1);
    parts.push_back(first == last ? equal(index, first) : at_most(first, index) & at_most(index, last));
  }
  return any_of(parts);
}

}  // namespace

std::size_t Layout::size() const {
  std::size_t size = 1;
  for (const std::size_t dimension : dimensions) size *= dimension;
  return size;
}

Value Expander::element(const typed::Expression& variable) {
  const Layout& layout = environment_.layouts[variable.index];
  if (layout.dimensions.empty()) return {environment_.store[layout.first], variable.type};
  const Term index = flat_index(variable);
  if (is_number(index) || layout.size() == 0) {
    const auto offset = offset_in(layout.size(), index);
    return {offset ? environment_.store[layout.first + *offset] : terms::constant(sort_of(variable.type), 0),
            variable.type};
  }
  charge(variable.token, layout.size());
  std::vector<Piece> elements;
  elements.reserve(layout.size());
  for (std::size_t offset = 0; offset < layout.size(); ++offset) {
    elements.push_back({offset, environment_.store[layout.first + offset]});
  }
  return {piecewise(index, elements), variable.type};
}

void Expander::declare(const typed::Table& table) {
  for (std::size_t dimension = 0; dimension < table.sizes.size(); ++dimension) {
    const terms::Number size = integer(table.sizes[dimension]);
    if (size == table.dimensions[dimension]) continue;
    fail(table.sizes[dimension].token,
         fmt::format("this size is {}, but {} has {} here", size.get_str(), quote(table.name.text),
                     count_of(table.dimensions[dimension], "entry", "entries")),
         "the sizes may be left out");
  }
  Terms values;
  values.reserve(table.entries.size());
  for (const typed::Expression& entry : table.entries) values.push_back(unchanging(table.type, entry));
  environment_.tables.push_back(std::move(values));
}

Value Expander::look_up(const typed::Expression& use) {
  Terms indices;
  for (const std::size_t size : model_.tables[use.index].dimensions) {
    indices.push_back(checked_index(use, indices.size(), size));
  }
  return {look_up(use, indices, 0, 0), use.type};
}

// Each index is halved by itself, so all rows share their comparisons, and equal rows their whole term.
// Neighbours that are equal need no comparison. `row` numbers the combinations of the earlier indices.
Term Expander::look_up(const typed::Expression& use, const Terms& indices, std::size_t dimension,
                       std::size_t row) {
  constexpr std::size_t cells_per_step = 32;
  const typed::Table& table = model_.tables[use.index];
  if (dimension == indices.size()) return environment_.tables[use.index][table.cells[row]];
  const std::size_t size = table.dimensions[dimension];
  const auto part = [&](std::size_t offset) {
    return look_up(use, indices, dimension + 1, (row * size) + offset);
  };
  if (is_number(indices[dimension])) return part(offset_in(size, indices[dimension]).value_or(0));
  std::vector<Piece> runs;
  for (std::size_t offset = 0; offset < size; ++offset) {
    if (Term value = part(offset); runs.empty() || runs.back().value != value)
      runs.push_back({offset, std::move(value)});
  }
  charge(use.token, runs.size() + (size / cells_per_step));
  const auto is_constant_truth = [](const Piece& run) { return is_true(run.value) || is_false(run.value); };
  return runs.size() > 2 && std::ranges::all_of(runs, is_constant_truth)
             ? in_true_run(indices[dimension], runs, size)
             : piecewise(indices[dimension], runs);
}

std::vector<std::pair<std::size_t, Term>> Expander::entries(const typed::Expression& variable) {
  const Layout& layout = environment_.layouts[variable.index];
  const Term index = flat_index(variable);
  std::vector<std::pair<std::size_t, Term>> found;
  if (is_number(index)) {
    if (const auto offset = offset_in(layout.size(), index))
      found.emplace_back(layout.first + *offset, Term());
    return found;
  }
  charge(variable.token, layout.size());
  for (std::size_t offset = 0; offset < layout.size(); ++offset) {
    found.emplace_back(layout.first + offset, equal(index, terms::constant(offset)));
  }
  return found;
}

Term Expander::flat_index(const typed::Expression& variable) {
  const std::vector<std::size_t>& dimensions = environment_.layouts[variable.index].dimensions;
  assert(variable.kind == typed::Expression::Kind::variable && variable.operands.size() == dimensions.size());
  if (dimensions.empty()) return terms::constant(0);
  Term flat;
  for (std::size_t dimension = 0; dimension < dimensions.size(); ++dimension) {
    const Term index = checked_index(variable, dimension, dimensions[dimension]);
    flat = dimension == 0 ? index : (dimensions[dimension] * flat) + index;
  }
  return flat;
}

// Intervals settle nearly all indices. Z3 is asked about the rest.
Term Expander::checked_index(const typed::Expression& use, std::size_t dimension, std::size_t size) {
  Term index = as(typed::Type::integer(), use.operands[dimension]);
  if (is_number(index) && index->number >= 0 && index->number < size) return index;
  charge(use.token, environment_.facts.size());
  const Term facts = all_of(environment_.facts);
  const terms::Interval range = range_under(facts, index);
  if (range.low && range.high && *range.low >= 0 && *range.high < size) return index;
  const Term is_outside = below(index, terms::constant(0)) | at_most(terms::constant(size), index);
  const auto state = solvers::Smt(environment_.store.size(), budget_).find(facts & is_outside);
  if (!state) return index;
  fail(use.operands[dimension].token,
       fmt::format("index out of range: this {} {}, and {} has {}", is_number(index) ? "is" : "can be",
                   evaluate(index, *state).get_str(), quote(use.token.text),
                   size == 0 ? "no elements" : fmt::format("the indices 0 to {}", size - 1)),
       is_number(index) ? "" : "rule that out with 'when' or 'if', or wrap around with '%'");
}

}  // namespace haven::language
