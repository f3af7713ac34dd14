#include "language/parameters.hpp"

#include <fmt/core.h>

#include "base/text.hpp"
#include "base/unicode.hpp"
#include "terms/numbers.hpp"
#include "terms/rewrite.hpp"

namespace haven::language {
namespace {

using terms::Sort;

constexpr std::string_view shell_quotes_hint = "the shell does not know curly quotes; use straight ones";

std::optional<terms::Term> parse_value(std::string_view text, Sort sort) {
  if (sort == Sort::boolean) {
    const auto truth = terms::parse_truth(text);
    return truth ? std::optional(terms::truth(*truth)) : std::nullopt;
  }
  const auto number = terms::parse_number(text);
  if (!number || (sort == Sort::integer && !terms::is_whole(*number))) return std::nullopt;
  return terms::constant(*number);
}

}  // namespace

Overrides without_spaces(const Overrides& overrides) {
  Overrides tidy;
  for (const auto& [name, value] : overrides) {
    if (tidy.emplace(without_outer_spaces(name), without_outer_spaces(value)).second) continue;
    throw InputError(fmt::format("-p sets {} twice", quote(without_outer_spaces(name))));
  }
  return tidy;
}

void require_declared(const Overrides& overrides, const std::vector<std::string>& declared,
                      std::string_view file) {
  for (const auto& [name, value] : overrides) {
    if (std::ranges::find(declared, name) != declared.end()) continue;
    const std::string hint =
        has_curly_quotes(name) ? std::string(shell_quotes_hint) : did_you_mean(name, declared);
    throw InputError(fmt::format(
        "{}: {} {}: this game has no such parameter; it has {}{}", file, value == "free" ? "--free" : "-p",
        printable(name), declared.empty() ? "none" : join(declared), hint.empty() ? "" : "; " + hint));
  }
}

bool Parameters::read_line(Tokens& tokens) {
  if (tokens.skip("param")) {
    declare(tokens);
  } else if (tokens.at("assume")) {
    assume(tokens);
  } else {
    return false;
  }
  tokens.end_statement();
  return true;
}

void Parameters::declare(Tokens& tokens) {
  const Token name = read_new_name(tokens, "the name of the parameter");
  if (!tokens.skip(":")) tokens.unexpected("':'", "a parameter is declared as in 'param N: int = 5'");
  if (!tokens.at("int") && !tokens.at("real") && !tokens.at("bool")) {
    tokens.unexpected("'int', 'real' or 'bool'");
  }
  const Sort numeric = tokens.at("int") ? Sort::integer : Sort::real;
  const Type type = {is(tokens.take(), "bool") ? Sort::boolean : numeric};
  tokens.expect("=");
  terms::Term value = elaborator_.unchanging(type, read_expression(tokens));
  if (const auto given = overrides_.find(std::string(name.text)); given != overrides_.end()) {
    value = given_value(name, type, given->second);
  }
  scope_.declare(name, {Symbol::Kind::constant, {value, type}});
  names_.emplace_back(name.text);
  if (!variables_in(value).empty()) return;
  settings_.push_back(is_number(value) ? fmt::format("{} = {}", name.text, terms::to_text(value->number))
                                       : fmt::format("{} = {}", name.text, is_true(value)));
}

terms::Term Parameters::given_value(const Token& name, const Type& type, const std::string& text) {
  if (text == "free") {
    if (!make_variable_ || type.sort == Sort::boolean) {
      scope_.fail(name, "only a numeric parameter of a game over variables can be free", Scope::sweep_hint);
    }
    return scope_.free_parameters.emplace_back(make_variable_(std::string(name.text), type.sort));
  }
  const auto parsed = parse_value(text, type.sort);
  if (!parsed) {
    const std::string wanted = type.sort == Sort::boolean ? "true or false" : type.describe();
    scope_.fail(name, fmt::format("-p {0}: {0} takes {1}, not {2}", name.text, wanted, quote(text)),
                has_curly_quotes(text) ? std::string(shell_quotes_hint) : terms::number_problem(text));
  }
  return *parsed;
}

void Parameters::assume(Tokens& tokens) {
  const Token keyword = tokens.take();
  const terms::Term condition = elaborator_.unchanging({}, read_expression(tokens));
  if (is_false(condition)) {
    tokens.fail(keyword, fmt::format("this assumption does not hold for {}", join(settings_)));
  }
  if (!is_true(condition)) scope_.facts.push_back(assumed_.emplace_back(condition));
}

}  // namespace haven::language
