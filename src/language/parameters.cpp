#include "language/parameters.hpp"

#include "language/syntax/parser.hpp"

namespace haven::language {

bool ParameterReader::read_line(Tokens& tokens) {
  const auto written = syntax::read_parameter_statement(tokens);
  if (!written) return false;
  tokens.end_statement();
  checker_.declare(*written);
  values_.expand(model_.declarations.back());
  if (const auto* parameter = std::get_if<syntax::Parameter>(&*written)) names_.insert(parameter->name.text);
  return true;
}

terms::Number ParameterReader::read_integer(Tokens& tokens) {
  return expander_.integer(checker_.check_as(typed::Type::integer(), syntax::read_expression(tokens)));
}

}  // namespace haven::language
