// The Elaborator's treatment of names and their indices.
#include <fmt/core.h>

#include "base/text.hpp"
#include "language/expansion/expander.hpp"
#include "terms/bounds.hpp"
#include "terms/evaluate.hpp"

namespace haven::language {

using terms::Term;
using terms::Terms;

namespace {

/// By halving, so that the term stays shallow. `elements` starts at the index `first`.
Term select(std::span<const Term> elements, std::size_t first, const Term& index) {
  if (elements.size() == 1) return elements[0];
  const std::size_t half = elements.size() / 2;
  return choose(below(index, terms::constant(first + half)), select(elements.first(half), first, index),
                select(elements.subspan(half), first + half, index));
}

std::size_t size_of(const Symbol& symbol) {
  std::size_t size = 1;
  for (const std::size_t dimension : symbol.dimensions) size *= dimension;
  return size;
}

/// A constant index can be out of range in a branch that no state takes; then it is nothing.
std::optional<std::size_t> offset_in(const Symbol& symbol, const Term& index) {
  if (index->number < 0 || index->number >= size_of(symbol)) return std::nullopt;
  return index->number.get_num().get_ui();
}

}  // namespace

Value Elaborator::name(const Expression& expression) {
  const Symbol symbol = scope_.look_up(expression.token);  // A copy, as its indices may declare names.
  const Term index = flat_index(symbol, expression);
  if (symbol.kind == Symbol::Kind::definition) return expand(symbol, expression);
  if (symbol.kind == Symbol::Kind::constant) return symbol.value;
  const Type& type = symbol.value.type;
  const auto elements = std::span<const Term>(scope_.store).subspan(symbol.first, size_of(symbol));
  if (is_number(index) || elements.empty()) {
    const auto offset = offset_in(symbol, index);
    return {offset ? elements[*offset] : terms::constant(type.sort, 0), type};
  }
  scope_.charge(expression.token, elements.size());
  return {select(elements, 0, index), type};
}

std::vector<std::pair<std::size_t, Term>> Elaborator::entries(const Symbol& symbol, const Expression& place) {
  const Term index = flat_index(symbol, place);
  std::vector<std::pair<std::size_t, Term>> found;
  if (is_number(index)) {
    if (const auto offset = offset_in(symbol, index)) found.emplace_back(symbol.first + *offset, Term());
    return found;
  }
  scope_.charge(place.token, size_of(symbol));
  for (std::size_t offset = 0; offset < size_of(symbol); ++offset) {
    found.emplace_back(symbol.first + offset, equal(index, terms::constant(offset)));
  }
  return found;
}

Term Elaborator::flat_index(const Symbol& symbol, const Expression& place) {
  const std::size_t wanted = symbol.dimensions.size();
  if (place.operands.size() != wanted) {
    const std::string name = quote(place.token.text);
    scope_.fail(place.token, wanted == 0
                                 ? name + " is not an array"
                                 : fmt::format("{} takes {}", name, count_of(wanted, "index", "indices")));
  }
  Term flat = terms::constant(0);
  for (std::size_t dimension = 0; dimension < wanted; ++dimension) {
    const Term index = as({terms::Sort::integer}, place.operands[dimension]);
    require_in_range(place, dimension, index, symbol.dimensions[dimension]);
    flat = dimension == 0 ? index : (symbol.dimensions[dimension] * flat) + index;
  }
  return flat;
}

// Intervals settle nearly all indices. Z3 is asked about the rest.
void Elaborator::require_in_range(const Expression& place, std::size_t dimension, const Term& index,
                                  std::size_t size) {
  if (is_number(index) && index->number >= 0 && index->number < size) return;
  scope_.charge(place.token, scope_.facts.size());
  const Term facts = all_of(scope_.facts);
  const terms::Interval range = terms::Bounds(facts).of(index);
  if (range.low && range.high && *range.low >= 0 && *range.high < size) return;
  const Term is_outside = below(index, terms::constant(0)) | at_most(terms::constant(size), index);
  const auto state = solvers::Smt(scope_.store.size(), scope_.budget()).find(facts & is_outside);
  if (!state) return;
  scope_.fail(place.operands[dimension].token,
              fmt::format("index out of range: this {} {}, and {} has {}", is_number(index) ? "is" : "can be",
                          evaluate(index, *state).get_str(), quote(place.token.text),
                          size == 0 ? "no elements" : fmt::format("the indices 0 to {}", size - 1)),
              is_number(index) ? "" : "rule that out with 'when' or 'if', or wrap around with '%'");
}

}  // namespace haven::language
