#include "language/reader.hpp"

#include "language/expansion/model.hpp"
#include "language/graph_form.hpp"
#include "language/sizes/family.hpp"
#include "language/syntax/parser.hpp"
#include "language/typed/type_checker.hpp"
#include "language/words_form.hpp"

namespace haven::language {
namespace {

enum class ArenaForm : std::uint8_t { graph, words, model };

/// By the first statement that only one form can have. In a graph, its keyword could be a vertex's name.
ArenaForm form_of(Tokens tokens) {
  for (std::size_t braces = 0; !tokens.at_end();) {
    const Token first = tokens.take();
    if (is(first, "{")) ++braces;
    if (is(first, "}") && braces > 0) --braces;
    if (!first.starts_line) continue;
    const bool is_keyword = !tokens.at_any({",", "-", "->"}) && tokens.statement_goes_on();
    if (is_keyword && (is(first, "var") || is(first, "enum"))) return ArenaForm::model;
    // Within the braces of a move, these two could be variables.
    if (is_keyword && braces == 0 && (is(first, "alphabet") || is(first, "move"))) return ArenaForm::words;
  }
  return ArenaForm::graph;
}

/// Skips the head of a declaration, after its keyword, and protects the names that it lists: those that come
/// first, or after a comma or an opening brace, or first in the list of arguments.
void protect_listed_names(Tokens& tokens, const Token& keyword, SymbolRules& rules) {
  Token previous = tokens.take();
  if (previous.type == Token::Type::name) rules.protect(previous.text);
  const std::size_t list_depth = tokens.at("(") ? 1 : 0;
  std::size_t depth = 0;
  while (!is(keyword, "label") && !tokens.at_any({"=", "when"}) && !tokens.at_end() &&
         (tokens.statement_goes_on() || tokens.at(",") || is(previous, ",") || is(previous, "{"))) {
    const bool opens_body = tokens.at("{") && !is(previous, ":") && !is(keyword, "enum");
    if (opens_body) return;
    const Token token = tokens.take();
    const bool is_listed =
        depth == list_depth && (is(previous, ",") || is(previous, "{") || is(previous, "("));
    if (is_listed && token.type == Token::Type::name) rules.protect(token.text);
    if (is(token, "(")) ++depth;
    if (is(token, ")") && depth > 0) --depth;
    previous = token;
  }
}

void protect_declared_names(const Source& source, SymbolRules& rules, Budget& budget) {
  const SymbolRules whole_words = {true, false};
  for (Tokens tokens(source, whole_words, budget); !tokens.at_end();) {
    const bool declares = tokens.peek().starts_line && tokens.at_any({"param", "enum", "var", "let", "label",
                                                                      "alphabet", "player0", "player1"});
    const Token keyword = tokens.take();
    const bool is_table =
        keyword.starts_line && is(keyword, "const") && tokens.peek().type == Token::Type::name;
    if (declares && tokens.skip(",")) tokens.take();  // The other player of a shared move.
    if ((declares || is_table) && tokens.statement_goes_on()) protect_listed_names(tokens, keyword, rules);
  }
}

HvFile read_model_form(const Source& source, const SymbolRules& rules, const Overrides& overrides,
                       std::vector<std::string>& warnings, Budget& budget) {
  const auto parsed = std::make_shared<sized::Parsed>(sized::Parsed{source});
  parsed->tree =
      typed::check_types(syntax::read_model(Tokens(parsed->source, rules, budget)), parsed->source, budget);
  const auto size = sized::size_parameter(parsed->tree, overrides);
  const bool has_parameters = !parsed->tree.parameters.empty();
  if (!size) {
    return {expand_model(parsed->tree, overrides, parsed->source, warnings, budget), nullptr, has_parameters};
  }
  auto [family, expanded] = read_family(parsed, *size, overrides, warnings, budget);
  return {expanded ? std::optional<HvGame>(std::move(*expanded)) : std::nullopt, std::move(family),
          has_parameters};
}

}  // namespace

HvFile read_hv(const Source& source, const Overrides& overrides, std::vector<std::string>& warnings,
               Budget& budget) {
  const auto read = [&](const SymbolRules& rules) -> HvFile {
    const Tokens tokens(source, rules, budget);
    if (tokens.at_end()) source.fail(0, "there is no game in this file");
    const ArenaForm form = form_of(tokens);
    if (form == ArenaForm::model) return read_model_form(source, rules, overrides, warnings, budget);
    ParameterReader parameters(overrides, source, budget);
    HvGame game = form == ArenaForm::words ? HvGame(read_words_form(tokens, parameters))
                                           : HvGame(read_graph_form(tokens, parameters));
    return {std::move(game), nullptr, parameters.has_any()};
  };
  return read_either_way(source.text(), read,
                         [&](SymbolRules& rules) { protect_declared_names(source, rules, budget); });
}

}  // namespace haven::language
