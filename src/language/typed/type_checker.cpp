#include "language/typed/type_checker.hpp"

#include <fmt/core.h>

#include <cassert>

#include "base/text.hpp"
#include "language/typed/search.hpp"

namespace haven::language::typed {
namespace {

std::optional<Type> built_in_type(const Token& name) {
  if (is(name, "bool")) return Type::condition();
  if (is(name, "int")) return Type::integer();
  return is(name, "real") ? std::optional(Type::real()) : std::nullopt;
}

Token built_in_name(std::string_view name) { return {Token::Type::name, name}; }

/// Numbers are real if one of them surely is. An open type has to turn out an integer.
Type number_type(const std::vector<Expression>& numbers) {
  return std::ranges::count(numbers, Type::real(), &Expression::type) > 0 ? Type::real() : Type::integer();
}

bool speaks_of_play(const Expression& node) {
  return node.kind == Expression::Kind::variable || node.kind == Expression::Kind::turn || is_temporal(node);
}

bool is_fault(const Expression& node) { return node.kind == Expression::Kind::fault; }

}  // namespace

Model check_types(const syntax::Model& written, const Source& source, Budget& budget) {
  Model model;
  TypeChecker checker(model, source, budget);
  for (const syntax::Declaration& declaration : written.declarations) checker.declare(declaration);
  checker.check_rules(written);
  return model;
}

TypeChecker::TypeChecker(Model& model, const Source& source, Budget& budget)
    : model_(model), source_(source), budget_(budget), expressions_(scope_, model, budget) {
  declare_name(built_in_name("false"), {Expression::Kind::constant, Type::condition(), 0});
  declare_name(built_in_name("true"), {Expression::Kind::constant, Type::condition(), 1});
  model_.player = declare_cases(std::nullopt, {built_in_name("player0"), built_in_name("player1")});
}

void TypeChecker::declare(const syntax::Declaration& declaration) {
  std::visit([this](const auto& written) { add(written); }, declaration);
}

void TypeChecker::add(const syntax::Parameter& parameter) {
  const Type type = built_in_type(parameter.type).value_or(Type::none());
  assert(type != Type::none() && "the parser admits only the built-in types here");
  const std::size_t index = model_.parameters.size();
  model_.parameters.push_back({parameter.name, type, check_as(type, parameter.value)});
  declare_name(parameter.name, {Expression::Kind::parameter, type, index});
  model_.declarations.emplace_back(ParameterDeclaration{index});
}

// Expansion holds each entry to the table's type.
void TypeChecker::add(const syntax::Table& written) {
  Table table = {written.name, Type::none(), {}, written.dimensions, {}, written.cells};
  for (const syntax::Expression& size : written.sizes) table.sizes.push_back(check_as(Type::integer(), size));
  for (const syntax::Expression& entry : written.entries) {
    const Type& type = table.entries.emplace_back(expressions_.check(entry)).type;
    const bool widens = table.type == Type::integer() && type.kind == Type::Kind::real;
    if (table.type == Type::none() || widens)
      table.type = type.kind == Type::Kind::real ? Type::real() : type;
  }
  const std::size_t index = model_.tables.size();
  declare_name(written.name, {Expression::Kind::table, table.type, index});
  model_.tables.push_back(std::move(table));
  model_.declarations.emplace_back(TableDeclaration{index});
}

void TypeChecker::add(const syntax::Claim& assumption) {
  model_.declarations.emplace_back(
      Claim{assumption.keyword, check_as(Type::condition(), assumption.condition)});
}

void TypeChecker::add(const syntax::Enumeration& enumeration) {
  const Token& name = enumeration.name;
  if (!enumerations_.emplace(name.text, declare_cases(name.text, enumeration.cases)).second) {
    source_.fail(name.offset, fmt::format("{} is already declared", quote(name.text)));
  }
}

void TypeChecker::add(const syntax::Variables& variables) {
  model_.declarations.emplace_back(check_variables(variables, false));
}

void TypeChecker::add(const syntax::Definition& definition) {
  declare_name(definition.name, expressions_.add_definition(definition));
}

void TypeChecker::declare_name(const Token& name, const Symbol& symbol) {
  if (const auto fault = scope_.declare(name, symbol)) source_.fail(fault->offset, fault->message);
}

// Cases without a name may repeat those of an earlier enumeration, and then they are that type.
Type TypeChecker::declare_cases(std::optional<std::string_view> name, const std::vector<Token>& cases) {
  Enumeration enumeration;
  for (const Token& label : cases) enumeration.cases.emplace_back(label.text);
  enumeration.name = name ? std::string(*name) : "{" + join(enumeration.cases) + "}";
  const Symbol* first = scope_.find(cases[0].text);
  if (!name && first != nullptr && first->type.enumeration &&
      first->type.enumeration->cases == enumeration.cases) {
    return first->type;
  }
  Type type = {Type::Kind::enumeration, std::make_shared<const Enumeration>(std::move(enumeration))};
  for (std::size_t index = 0; index < cases.size(); ++index) {
    declare_name(cases[index], {Expression::Kind::constant, type, index});
  }
  return type;
}

Type TypeChecker::named_type(const Token& name) {
  if (const auto built_in = built_in_type(name)) return *built_in;
  if (const auto known = enumerations_.find(name.text); known != enumerations_.end()) return known->second;
  std::vector<std::string> names = {"bool", "int", "real"};
  for (const auto& entry : enumerations_) names.emplace_back(entry.first);
  const std::string hint = did_you_mean(name.text, names);
  source_.fail(name.offset, fmt::format("{} is not a type", quote(name.text)),
               hint.empty() ? "the types are " + join(names) + ", ranges, sets and cases" : hint);
}

bool TypeChecker::names_numbers(const std::vector<Token>& cases) const {
  return std::ranges::all_of(cases, [&](const Token& name) {
    const Symbol* symbol = scope_.find(name.text);
    return symbol != nullptr && (symbol->kind == Expression::Kind::call ||
                                 (symbol->kind != Expression::Kind::variable && symbol->type.is_number()));
  });
}

VariableDeclaration TypeChecker::check_type(const syntax::Variables& variables) {
  if (!names_numbers(variables.cases)) return {variables.type, declare_cases(std::nullopt, variables.cases)};
  VariableDeclaration declaration = {variables.type, Type::none()};
  for (const syntax::Expression& end : variables.ends)
    declaration.ends.push_back(expressions_.check_numeric(end));
  for (const syntax::Expression& member : variables.members)
    declaration.members.push_back(expressions_.check_numeric(member));
  for (const Token& name : variables.cases)
    declaration.members.push_back(expressions_.check_numeric({syntax::Expression::Form::name, name}));
  const std::vector<Expression>& numbers = declaration.ends.empty() ? declaration.members : declaration.ends;
  declaration.type = numbers.empty() ? named_type(variables.type) : number_type(numbers);
  return declaration;
}

VariableDeclaration TypeChecker::check_variables(const syntax::Variables& variables, bool are_arguments) {
  VariableDeclaration declaration = check_type(variables);
  for (const syntax::Expression& name : variables.names) {
    Variable variable = {name.token, declaration.type, {}, are_arguments};
    for (const syntax::Expression& size : name.operands)
      variable.sizes.push_back(check_as(Type::integer(), size));
    declaration.variables.push_back(model_.variables.size());
    model_.variables.push_back(std::move(variable));
    declare_name(name.token, {Expression::Kind::variable, declaration.type, declaration.variables.back()});
  }
  return declaration;
}

void TypeChecker::check_rules(const syntax::Model& written) {
  model_.global_names = scope_.global_names();
  model_.turns = check_turns(written.turns);
  if (model_.turns.alternate && scope_.find("turn") == nullptr) {
    declare_name(built_in_name("turn"), {Expression::Kind::turn, model_.player});
  }
  separate_assumptions(written);
  for (const syntax::Expression& line : written.safe) model_.safe.push_back(check_with_text(line));
  if (written.objective) model_.objective = check_objective(*written.objective);
  for (const syntax::Claim& line : written.guarantees) {
    model_.guarantees.push_back({line.keyword, check_with_text(line.condition)});
  }
  for (const syntax::Expression& line : written.initial) {
    model_.initial.push_back(check_as(Type::condition(), line));
  }
  for (const syntax::Move& move : written.moves) model_.moves.push_back(check_move(move));
  model_.end = written.end;
}

Expression TypeChecker::check_with_text(const syntax::Expression& condition) {
  Expression checked = check_as(Type::condition(), condition);
  checked.text = condition.text;
  return checked;
}

Turns TypeChecker::check_turns(const std::optional<syntax::Turns>& written) {
  Turns turns;
  if (!written) return turns;
  turns.alternate = is(written->keyword, "first");
  turns.player = check_as(model_.player, written->player);
  if (written->condition) turns.condition = check_as(Type::condition(), *written->condition);
  return turns;
}

// Each `assume` line has been checked where it stands, as one about parameters. One that is not plainly so is
// checked again with all names, and binds the environment if it then speaks of the play.
void TypeChecker::separate_assumptions(const syntax::Model& written) {
  std::map<std::size_t, const syntax::Claim*> by_offset;
  for (const syntax::Declaration& declaration : written.declarations) {
    if (const auto* line = std::get_if<syntax::Claim>(&declaration))
      by_offset.emplace(line->keyword.offset, line);
  }
  std::vector<Declaration> kept;
  for (Declaration& declaration : model_.declarations) {
    const auto* early = std::get_if<Claim>(&declaration);
    if (early != nullptr && (has_node(model_, early->condition, speaks_of_play, budget_) ||
                             has_node(model_, early->condition, is_fault, budget_))) {
      Claim late = {early->keyword,
                    check_as(Type::condition(), by_offset.at(early->keyword.offset)->condition)};
      if (has_node(model_, late.condition, speaks_of_play, budget_)) {
        model_.assumptions.push_back(std::move(late));
        continue;
      }
    }
    kept.push_back(std::move(declaration));
  }
  model_.declarations = std::move(kept);
}

Objective TypeChecker::check_objective(const syntax::Objective& written) {
  Objective objective = {written.shape, {}, written.text};
  const Type wanted =
      written.shape.kind == ObjectiveShape::Kind::parity ? Type::integer() : Type::condition();
  for (const syntax::Expression& expression : written.expressions) {
    objective.expressions.push_back(check_as(wanted, expression));
  }
  return objective;
}

Move TypeChecker::check_move(const syntax::Move& written) {
  return scope_.in_block([&] {
    Move move = {written.player, written.name};
    is_primed_.clear();
    for (const syntax::Variables& arguments : written.arguments) {
      move.arguments.push_back(check_variables(arguments, true));
    }
    if (written.guard) move.guard = check_with_text(*written.guard);
    move.body = check_block(written.body);
    return move;
  });
}

Block TypeChecker::check_block(const std::vector<syntax::Statement>& written) {
  return scope_.in_block([&] {
    Block block;
    block.reserve(written.size());
    for (const syntax::Statement& statement : written) block.push_back(check_statement(statement));
    return block;
  });
}

Statement TypeChecker::check_statement(const syntax::Statement& written) {
  switch (written.form) {
    case syntax::Statement::Form::assignment: return check_assignment(written);
    case syntax::Statement::Form::binding: {
      Binding binding = {scope_.next_slot(), expressions_.check(written.expressions[0])};
      if (auto fault = scope_.declare_local(written.token, binding.value.type)) {
        return {written.token, std::move(*fault)};
      }
      return {written.token, std::move(binding)};
    }
    case syntax::Statement::Form::loop:
      return scope_.in_block([&] {
        return Statement{written.token,
                         Loop{expressions_.check_ranges(written.expressions), check_block(written.body)}};
      });
    case syntax::Statement::Form::branch: break;
  }
  return {written.token, Branch{check_as(Type::condition(), written.expressions[0]),
                                check_block(written.body), check_block(written.otherwise)}};
}

Statement TypeChecker::check_assignment(const syntax::Statement& written) {
  const Token& operation = written.token;
  const Token& name = written.expressions[0].token;
  const Symbol* symbol = scope_.find(name.text);
  if (symbol != nullptr &&
      (symbol->kind != Expression::Kind::variable || model_.variables[symbol->index].is_argument)) {
    return {operation,
            Fault{name.offset,
                  fmt::format("{} cannot be assigned to, as it is not declared by 'var'", quote(name.text))}};
  }
  Expression target = expressions_.check(written.expressions[0]);
  if (target.kind == Expression::Kind::fault) return {operation, *target.fault};
  const auto change = is(operation, "+=") ? Assignment::Kind::add : Assignment::Kind::subtract;
  if (!is(operation, "=") && !target.type.is_number()) {
    return {operation,
            Fault{operation.offset, fmt::format("{} takes numbers, and {} is {}", quote(operation.text),
                                                quote(name.text), target.type.describe())}};
  }
  if (is_primed_.try_emplace(target.index, written.is_primed).first->second != written.is_primed) {
    return {operation, Fault{name.offset,
                             fmt::format("this move sets {} both with a prime and without", quote(name.text)),
                             "keep to one of the two; 'let' can name a value in between"}};
  }
  Expression value = check_as(target.type, written.expressions[1]);
  return {operation, Assignment{is(operation, "=") ? Assignment::Kind::set : change, std::move(target),
                                std::move(value), written.is_primed}};
}

}  // namespace haven::language::typed
