// From a syntax tree to a typed tree. A wrong declaration throws InputError; a wrong expression or statement
// becomes a fault node.
#pragma once

#include "language/typed/expression_checker.hpp"

namespace haven::language::typed {

Model check_types(const syntax::Model& written, const Source& source, Budget& budget);

/// Checks a model piece by piece. Graphs and games on words use it for their parameters.
class TypeChecker {
 public:
  /// Keeps references to all arguments, and fills `model`.
  TypeChecker(Model& model, const Source& source, Budget& budget);

  /// Adds it to the model. A definition must outlive the checker.
  void declare(const syntax::Declaration& declaration);
  /// Adds all that is no declaration, after the last of those.
  void check_rules(const syntax::Model& written);

  Expression check_as(const Type& wanted, const syntax::Expression& expression) {
    return expressions_.check_as(wanted, expression);
  }

 private:
  void add(const syntax::Parameter& parameter);
  void add(const syntax::Table& written);
  void add(const syntax::Claim& assumption);
  void add(const syntax::Enumeration& enumeration);
  void add(const syntax::Variables& variables);
  void add(const syntax::Definition& definition);
  void declare_name(const Token& name, const Symbol& symbol);
  Type declare_cases(std::optional<std::string_view> name, const std::vector<Token>& cases);
  Type named_type(const Token& name);
  [[nodiscard]] bool names_numbers(const std::vector<Token>& cases) const;
  VariableDeclaration check_type(const syntax::Variables& variables);
  VariableDeclaration check_variables(const syntax::Variables& variables, bool are_arguments);

  Expression check_with_text(const syntax::Expression& condition);
  Turns check_turns(const std::optional<syntax::Turns>& written);
  void separate_assumptions(const syntax::Model& written);
  Objective check_objective(const syntax::Objective& written);
  Move check_move(const syntax::Move& written);
  Block check_block(const std::vector<syntax::Statement>& written);
  Statement check_statement(const syntax::Statement& written);
  Statement check_assignment(const syntax::Statement& written);

  Model& model_;
  const Source& source_;
  Budget& budget_;
  Scope scope_;
  ExpressionChecker expressions_;
  /// Names of types are apart from all other names.
  std::map<std::string_view, Type> enumerations_;
  /// For each variable that the current move has set so far, whether it did so with a prime.
  std::map<std::size_t, bool> is_primed_;
};

}  // namespace haven::language::typed
