#include "language/expansion/parameter_values.hpp"

#include <fmt/core.h>

#include <cassert>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "terms/numbers.hpp"
#include "terms/rewrite.hpp"

namespace haven::language {
namespace {

std::optional<terms::Term> parse_value(std::string_view text, const typed::Type& type) {
  if (type == typed::Type::condition()) {
    const auto truth = terms::parse_truth(text);
    return truth ? std::optional(terms::truth(*truth)) : std::nullopt;
  }
  const auto number = terms::parse_number(text);
  if (!number || (type == typed::Type::integer() && !terms::is_whole(*number))) return std::nullopt;
  return terms::constant(*number);
}

/// "N = 3, FAST = true", for the parameters that have a value so far.
std::string list_values(const std::vector<typed::Parameter>& parameters, const terms::Terms& values) {
  std::vector<std::string> settings;
  for (std::size_t index = 0; index < values.size(); ++index) {
    const terms::Term& value = values[index];
    if (!variables_in(value).empty()) continue;
    settings.push_back(
        fmt::format("{} = {}", parameters[index].name.text,
                    is_number(value) ? terms::to_text(value->number) : fmt::format("{}", is_true(value))));
  }
  return join(settings);
}

}  // namespace

void ParameterValues::expand(const typed::Declaration& declaration) {
  if (const auto* assumption = std::get_if<typed::Claim>(&declaration)) {
    return assume(assumption->keyword, expander_.unchanging(typed::Type::condition(), assumption->condition));
  }
  if (const auto* table = std::get_if<typed::TableDeclaration>(&declaration)) {
    return expander_.declare(expander_.model().tables[table->index]);
  }
  const std::size_t index = std::get<typed::ParameterDeclaration>(declaration).index;
  assert(index == expander_.environment().parameters.size() && "parameters are expanded in order");
  set(expander_.model().parameters[index]);
}

void ParameterValues::require_all_used(std::string_view file) const {
  std::vector<std::string> names;
  for (const typed::Parameter& parameter : expander_.model().parameters)
    names.emplace_back(parameter.name.text);
  require_declared(overrides_, names, file);
}

void ParameterValues::set(const typed::Parameter& parameter) {
  terms::Term value = expander_.unchanging(parameter.type, parameter.default_value);
  if (const auto given = overrides_.find(std::string(parameter.name.text)); given != overrides_.end()) {
    value = given_value(parameter, given->second);
  }
  expander_.environment().parameters.push_back(value);
}

terms::Term ParameterValues::given_value(const typed::Parameter& parameter, const std::string& text) {
  const Token& name = parameter.name;
  if (text == "free") {
    if (!make_variable_ || !parameter.type.is_number()) {
      expander_.fail(name, "only a numeric parameter of a game over variables can be free",
                     Expander::sweep_hint);
    }
    return expander_.environment().free_parameters.emplace_back(
        make_variable_(std::string(name.text), sort_of(parameter.type)));
  }
  const auto parsed = parse_value(text, parameter.type);
  if (!parsed) {
    const std::string wanted = parameter.type.is_number() ? parameter.type.describe() : "true or false";
    expander_.fail(name, fmt::format("-p {0}: {0} takes {1}, not {2}", name.text, wanted, quote(text)),
                   has_curly_quotes(text) ? std::string(shell_quotes_hint) : terms::number_problem(text));
  }
  return *parsed;
}

void ParameterValues::assume(const Token& keyword, const terms::Term& condition) {
  Environment& environment = expander_.environment();
  if (is_false(condition)) {
    expander_.fail(keyword, "this assumption does not hold for " +
                                list_values(expander_.model().parameters, environment.parameters));
  }
  if (!is_true(condition)) environment.facts.push_back(assumed_.emplace_back(condition));
}

}  // namespace haven::language
