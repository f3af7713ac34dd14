// Gives each parameter its value, the user's or else the default, and holds them to the `assume` lines.
#pragma once

#include "language/expansion/expander.hpp"
#include "language/overrides.hpp"

namespace haven::language {

class ParameterValues {
 public:
  /// Gives the variable that stands for a free parameter.
  using MakeVariable = std::function<terms::Term(std::string, terms::Sort)>;

  /// Keeps a reference to `expander`. Without `make_variable`, no parameter can be free.
  ParameterValues(Expander& expander, const Overrides& overrides, MakeVariable make_variable = nullptr)
      : expander_(expander),
        overrides_(without_spaces(overrides)),
        make_variable_(std::move(make_variable)) {}

  /// Takes the next parameter, table or assumption.
  void expand(const typed::Declaration& declaration);
  /// `condition` has no variables but free parameters.
  void assume(const Token& keyword, const terms::Term& condition);

  /// What the `assume` lines say of the free parameters.
  [[nodiscard]] terms::Term assumed() const { return all_of(assumed_); }

  /// Throws InputError if the user set a parameter that `file` does not declare.
  void require_all_used(std::string_view file) const;

 private:
  void set(const typed::Parameter& parameter);
  terms::Term given_value(const typed::Parameter& parameter, const std::string& text);

  Expander& expander_;
  Overrides overrides_;
  MakeVariable make_variable_;
  terms::Terms assumed_;
};

}  // namespace haven::language
