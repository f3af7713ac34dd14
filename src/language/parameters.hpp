#pragma once

#include <map>
#include <string>

#include "language/expansion/expander.hpp"

namespace haven::language {

/// The user's `-p NAME=VALUE`.
using Overrides = std::map<std::string, std::string>;

/// Drops the spaces around each name and value, as in `-p 'N = 4'`.
Overrides without_spaces(const Overrides& overrides);

/// Throws InputError if `overrides` sets a parameter that is not among `declared`.
void require_declared(const Overrides& overrides, const std::vector<std::string>& declared,
                      std::string_view file);

/// The `param` and `assume` lines, which every form has, with the user's values in place of the defaults.
class Parameters {
 public:
  /// Keeps references to all arguments.
  Parameters(const Overrides& overrides, const Source& source, Budget& budget)
      : overrides_(without_spaces(overrides)), source_(source), scope_(source, budget), elaborator_(scope_) {}

  /// Lets the user leave parameters free. `make_variable` gives the term that stands for one.
  void allow_free(std::function<terms::Term(std::string, terms::Sort)> make_variable) {
    make_variable_ = std::move(make_variable);
  }
  /// What the `assume` lines say of the free parameters.
  [[nodiscard]] terms::Term assumed() const { return all_of(assumed_); }

  /// Reads a `param` or an `assume` line, if one comes next.
  bool read_line(Tokens& tokens);

  /// Throws InputError if the user set a parameter that was never declared.
  void require_all_used() const { require_declared(overrides_, names_, source_.name()); }

  [[nodiscard]] bool contains(std::string_view name) const {
    return std::ranges::find(names_, name) != names_.end();
  }

  /// The scope that holds the parameters, for a form to read its expressions in.
  Scope& scope() { return scope_; }
  Elaborator& elaborator() { return elaborator_; }

 private:
  void declare(Tokens& tokens);
  void assume(Tokens& tokens);
  terms::Term given_value(const Token& name, const Type& type, const std::string& text);

  Overrides overrides_;
  const Source& source_;
  Scope scope_;
  Elaborator elaborator_;
  std::function<terms::Term(std::string, terms::Sort)> make_variable_;
  terms::Terms assumed_;
  std::vector<std::string> names_;
  /// NAME = VALUE, for messages.
  std::vector<std::string> settings_;
};

}  // namespace haven::language
