// The Expander's treatment of variables and their indices.
#include <fmt/core.h>

#include <cassert>

#include "base/text.hpp"
#include "language/expansion/expander.hpp"
#include "terms/bounds.hpp"
#include "terms/evaluate.hpp"

namespace haven::language {

using terms::Term;
using terms::Terms;

namespace {

/// The element at `index`, found by halving so that the term stays shallow. `elements` starts at the index
/// `first`.
Term select(std::span<const Term> elements, std::size_t first, const Term& index) {
  if (elements.size() == 1) return elements[0];
  const std::size_t half = elements.size() / 2;
  return choose(below(index, terms::constant(first + half)), select(elements.first(half), first, index),
                select(elements.subspan(half), first + half, index));
}

/// A constant index can be out of range in a branch that no state takes; then there is no offset.
std::optional<std::size_t> offset_in(const Layout& layout, const Term& index) {
  if (index->number < 0 || index->number >= layout.size()) return std::nullopt;
  return index->number.get_num().get_ui();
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
    const auto offset = offset_in(layout, index);
    return {offset ? environment_.store[layout.first + *offset] : terms::constant(sort_of(variable.type), 0),
            variable.type};
  }
  charge(variable.token, layout.size());
  Terms elements(layout.size());
  for (std::size_t offset = 0; offset < elements.size(); ++offset) {
    elements[offset] = environment_.store[layout.first + offset];
  }
  return {select(elements, 0, index), variable.type};
}

std::vector<std::pair<std::size_t, Term>> Expander::entries(const typed::Expression& variable) {
  const Layout& layout = environment_.layouts[variable.index];
  const Term index = flat_index(variable);
  std::vector<std::pair<std::size_t, Term>> found;
  if (is_number(index)) {
    if (const auto offset = offset_in(layout, index)) found.emplace_back(layout.first + *offset, Term());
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
    const Term index = as(typed::Type::integer(), variable.operands[dimension]);
    require_in_range(variable, dimension, index);
    flat = dimension == 0 ? index : (dimensions[dimension] * flat) + index;
  }
  return flat;
}

// Intervals settle nearly all indices. Z3 is asked about the rest.
void Expander::require_in_range(const typed::Expression& variable, std::size_t dimension, const Term& index) {
  const std::size_t size = environment_.layouts[variable.index].dimensions[dimension];
  if (is_number(index) && index->number >= 0 && index->number < size) return;
  charge(variable.token, environment_.facts.size());
  const Term facts = all_of(environment_.facts);
  const terms::Interval range = terms::Bounds(facts).of(index);
  if (range.low && range.high && *range.low >= 0 && *range.high < size) return;
  const Term is_outside = below(index, terms::constant(0)) | at_most(terms::constant(size), index);
  const auto state = solvers::Smt(environment_.store.size(), budget_).find(facts & is_outside);
  if (!state) return;
  fail(variable.operands[dimension].token,
       fmt::format("index out of range: this {} {}, and {} has {}", is_number(index) ? "is" : "can be",
                   evaluate(index, *state).get_str(), quote(variable.token.text),
                   size == 0 ? "no elements" : fmt::format("the indices 0 to {}", size - 1)),
       is_number(index) ? "" : "rule that out with 'when' or 'if', or wrap around with '%'");
}

}  // namespace haven::language
