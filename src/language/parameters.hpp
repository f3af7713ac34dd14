// The `param` and `assume` lines of graphs and games on words. Those forms have no tree of their own, so each
// such line, and each expression over the parameters, is checked and expanded as soon as it is read.
#pragma once

#include "language/expansion/parameter_values.hpp"
#include "language/typed/type_checker.hpp"

namespace haven::language {

class ParameterReader {
 public:
  /// Keeps references to `source` and `budget`.
  ParameterReader(const Overrides& overrides, const Source& source, Budget& budget)
      : source_(source),
        checker_(model_, source, budget),
        expander_(model_, environment_, source, budget),
        values_(expander_, overrides) {}

  /// Reads a `param` or an `assume` line, if one comes next.
  bool read_line(Tokens& tokens);
  /// Reads an expression over the parameters so far.
  terms::Number read_integer(Tokens& tokens);

  /// Throws InputError if the user set a parameter that was never declared.
  void require_all_used() const { values_.require_all_used(source_.name()); }

  [[nodiscard]] bool contains(std::string_view name) const { return names_.contains(name); }
  [[nodiscard]] bool has_any() const { return !names_.empty(); }

 private:
  const Source& source_;
  typed::Model model_;
  typed::TypeChecker checker_;
  Environment environment_;
  Expander expander_;
  ParameterValues values_;
  std::set<std::string_view> names_;
};

}  // namespace haven::language
