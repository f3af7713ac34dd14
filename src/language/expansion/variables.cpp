#include "language/expansion/variables.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "model/notation.hpp"

namespace haven::language {

using terms::Number;
using terms::Sort;
using terms::Term;

Declaration read_declaration(Tokens& tokens) {
  Declaration declaration;
  for (bool more = true; more; more = tokens.skip(",")) {
    Tokens ahead = tokens;
    read_new_name(ahead, "a name");
    declaration.places.push_back(read_place(tokens));
  }
  if (!tokens.skip(":")) {
    tokens.unexpected("':' and a type", "the types are bool, int, real, a range 0..9 and cases {a, b}");
  }
  declaration.type = tokens.peek();
  if (tokens.at("{")) {
    declaration.cases = read_cases(tokens);
    return declaration;
  }
  Expression first = read_arithmetic(tokens);
  if (first.form == Expression::Form::name && first.operands.empty() && !tokens.at("..")) return declaration;
  tokens.expect("..");
  declaration.ends.push_back(std::move(first));
  declaration.ends.push_back(read_arithmetic(tokens));
  return declaration;
}

std::vector<Token> read_cases(Tokens& tokens) {
  std::vector<Token> cases;
  tokens.expect("{");
  for (bool more = true; more; more = tokens.skip(",")) {
    cases.push_back(read_new_name(tokens, "the name of a case"));
  }
  tokens.expect("}");
  return cases;
}

Type Declarer::declare_enumeration(const std::optional<Token>& name, const std::vector<Token>& cases) {
  Enumeration enumeration;
  for (const Token& label : cases) enumeration.cases.emplace_back(label.text);
  enumeration.name = name ? std::string(name->text) : "{" + join(enumeration.cases) + "}";
  // The same cases may be written out again, for another variable.
  const Symbol* known = scope_.find(cases[0].text);
  const auto earlier = known != nullptr ? known->value.type.enumeration : nullptr;
  if (!name && earlier && earlier->cases == enumeration.cases) return {Sort::integer, earlier};
  Type type = {Sort::integer, std::make_shared<const Enumeration>(std::move(enumeration))};
  for (std::size_t index = 0; index < cases.size(); ++index) {
    scope_.declare(cases[index], {Symbol::Kind::constant, {terms::constant(index), type}});
  }
  if (name && !enumerations_.emplace(name->text, type).second) {
    scope_.fail(*name, fmt::format("{} is already declared", quote(name->text)));
  }
  return type;
}

Type Declarer::type_of(const Declaration& declaration) {
  const Token& name = declaration.type;
  if (!declaration.cases.empty()) return declare_enumeration(std::nullopt, declaration.cases);
  if (!declaration.ends.empty() || is(name, "int")) return {Sort::integer};
  if (is(name, "real") || is(name, "bool")) return {is(name, "real") ? Sort::real : Sort::boolean};
  if (const auto known = enumerations_.find(name.text); known != enumerations_.end()) return known->second;
  std::vector<std::string> names = {"bool", "int", "real"};
  for (const auto& entry : enumerations_) names.emplace_back(entry.first);
  const std::string hint = did_you_mean(name.text, names);
  scope_.fail(name, fmt::format("{} is not a type", quote(name.text)),
              hint.empty() ? "the types are " + join(names) + ", ranges and cases" : hint);
}

terms::Terms Declarer::declare(const Declaration& declaration, Symbol::Kind kind) {
  const Type type = type_of(declaration);
  std::optional<Range> range;
  if (type.enumeration) range = {terms::constant(0), terms::constant(type.enumeration->cases.size() - 1)};
  if (!declaration.ends.empty()) {
    range = {elaborator_.unchanging(type, declaration.ends[0]),
             elaborator_.unchanging(type, declaration.ends[1])};
  }
  // An argument with an empty range just takes its move away.
  if (range && kind == Symbol::Kind::variable) {
    const Term has_values = at_most(range->first, range->second);
    if (is_false(has_values)) {
      scope_.fail(declaration.type,
                  fmt::format("the range {}..{} is empty", formula_text(game_, range->first),
                              formula_text(game_, range->second)));
    }
    game_.assumed = game_.assumed & has_values;
  }
  terms::Terms added;
  for (const Expression& place : declaration.places) {
    Symbol symbol = {kind, {{}, type}, {}, scope_.store.size()};
    for (std::string& name : element_names(place, symbol)) {
      added.push_back(
          add({std::move(name), type.enumeration ? type.enumeration->cases : std::vector<std::string>()},
              type.sort));
      if (range) set_range(added.back(), *range);
    }
    scope_.declare(place.token, std::move(symbol));
  }
  return added;
}

std::vector<std::string> Declarer::element_names(const Expression& place, Symbol& symbol) {
  std::vector<std::string> names = {std::string(place.token.text)};
  for (const Expression& dimension : place.operands) {
    const Number size = elaborator_.integer(dimension);
    if (size < 0) {
      scope_.fail(dimension.token, fmt::format("an array cannot have the size {}", size.get_str()));
    }
    if (size > max_variables || (size * names.size()) + scope_.store.size() > max_variables) {
      scope_.fail(dimension.token,
                  fmt::format("the game has more variables than the limit of {}", max_variables));
    }
    symbol.dimensions.push_back(size.get_num().get_ui());
    std::vector<std::string> longer;
    for (const std::string& name : names) {
      for (std::size_t index = 0; index < symbol.dimensions.back(); ++index) {
        longer.push_back(fmt::format("{}[{}]", name, index));
      }
    }
    names = std::move(longer);
  }
  return names;
}

Term Declarer::add_hidden(std::string name, Sort sort, std::vector<std::string> cases) {
  while (scope_.find(name) != nullptr) name += '_';
  return game_.state.emplace_back(add({std::move(name), std::move(cases)}, sort));
}

Term Declarer::add(model::Variable variable, Sort sort) {
  scope_.budget().poll(64 + variable.cases.size());
  return scope_.store.emplace_back(add_variable(game_, std::move(variable), sort));
}

void Declarer::set_range(const Term& variable, const Range& range) {
  ranges_[variable->index] = range;
  scope_.facts.push_back(in_range(variable->index, variable));
}

Term Declarer::in_range(std::size_t index, const Term& value) const {
  const auto range = ranges_.find(index);
  if (range == ranges_.end()) return {};
  return at_most(range->second.first, value) & at_most(value, range->second.second);
}

}  // namespace haven::language
