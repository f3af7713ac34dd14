#include "language/expansion/variables.hpp"

#include <fmt/core.h>

#include <cassert>

#include "model/notation.hpp"

namespace haven::language {

using terms::Number;
using terms::Sort;
using terms::Term;

terms::Terms VariableTable::declare(const typed::VariableDeclaration& declaration) {
  const std::optional<Ends> range = range_of(declaration);
  const auto& enumeration = declaration.type.enumeration;
  terms::Terms added;
  for (const std::size_t index : declaration.variables) {
    Layout layout = {environment_.store.size()};
    for (std::string& name : element_names(expander_.model().variables[index], layout)) {
      added.push_back(add({std::move(name), enumeration ? enumeration->cases : std::vector<std::string>()},
                          sort_of(declaration.type)));
      if (range) set_range(added.back(), *range);
    }
    assert(index == environment_.layouts.size() && "variables are expanded in the order of their numbers");
    environment_.layouts.push_back(std::move(layout));
  }
  return added;
}

auto VariableTable::range_of(const typed::VariableDeclaration& declaration) -> std::optional<Ends> {
  if (const auto& enumeration = declaration.type.enumeration) {
    return Ends{terms::constant(0), terms::constant(enumeration->cases.size() - 1)};
  }
  if (!declaration.members.empty()) return range_of_set(declaration);
  if (declaration.ends.empty()) return std::nullopt;
  Ends range = {expander_.unchanging(declaration.type, declaration.ends[0]),
                expander_.unchanging(declaration.type, declaration.ends[1])};
  // An argument may have an empty range, which just takes its move away.
  if (expander_.model().variables[declaration.variables[0]].is_argument) return range;
  const Term has_values = at_most(range.low, range.high);
  if (is_false(has_values)) {
    expander_.fail(declaration.type_start,
                   fmt::format("the range {}..{} is empty", formula_text(game_, range.low),
                               formula_text(game_, range.high)));
  }
  game_.assumed = game_.assumed & has_values;
  return range;
}

auto VariableTable::range_of_set(const typed::VariableDeclaration& declaration) -> Ends {
  std::set<Number> numbers;
  terms::Terms members;
  for (const typed::Expression& member : declaration.members) {
    const Term value = expander_.unchanging(declaration.type, member);
    if (!is_number(value)) {
      expander_.fail(member.token, "a member of a set cannot depend on a free parameter",
                     Expander::sweep_hint);
    }
    if (numbers.insert(value->number).second) members.push_back(value);
  }
  const Number& low = *numbers.begin();
  const Number& high = *numbers.rbegin();
  const bool has_gaps = declaration.type == typed::Type::real() ? low != high : high - low >= numbers.size();
  return {terms::constant(low), terms::constant(high), has_gaps ? members : terms::Terms()};
}

std::vector<std::string> VariableTable::element_names(const typed::Variable& variable, Layout& layout) {
  std::vector<std::string> names = {std::string(variable.name.text)};
  for (const typed::Expression& dimension : variable.sizes) {
    const Number size = expander_.integer(dimension);
    if (size < 0)
      expander_.fail(dimension.token, fmt::format("an array cannot have the size {}", size.get_str()));
    if (size > max_variables || (size * names.size()) + environment_.store.size() > max_variables) {
      expander_.fail(dimension.token,
                     fmt::format("the game has more variables than the limit of {}", max_variables));
    }
    layout.dimensions.push_back(size.get_num().get_ui());
    std::vector<std::string> longer;
    for (const std::string& name : names) {
      for (std::size_t index = 0; index < layout.dimensions.back(); ++index) {
        longer.push_back(fmt::format("{}[{}]", name, index));
      }
    }
    names = std::move(longer);
  }
  return names;
}

Term VariableTable::add_hidden(std::string name, Sort sort, std::vector<std::string> cases) {
  while (expander_.model().global_names.contains(name)) name += '_';
  return add_to_state({std::move(name), std::move(cases), true}, sort);
}

Term VariableTable::add_to_state(model::Variable variable, Sort sort) {
  return game_.state.emplace_back(add(std::move(variable), sort));
}

Term VariableTable::add(model::Variable variable, Sort sort) {
  constexpr std::size_t work_per_variable = 64;
  expander_.budget().poll(work_per_variable + variable.cases.size());
  Term added = add_variable(game_, std::move(variable), sort);
  environment_.store.push_back(added);
  return added;
}

void VariableTable::set_range(const Term& variable, const Ends& range) {
  ranges_.insert_or_assign(variable->index, range);
  environment_.facts.push_back(in_range(variable->index, variable));
}

Term VariableTable::in_range(std::size_t index, const Term& value) const {
  const auto range = ranges_.find(index);
  if (range == ranges_.end()) return {};
  const auto& [low, high, members] = range->second;
  terms::Terms is_member;
  for (const Term& member : members) is_member.push_back(equal(value, member));
  expander_.budget().poll(members.size());
  return terms::all_of(
      {at_most(low, value), at_most(value, high), members.empty() ? Term() : any_of(is_member)});
}

}  // namespace haven::language
