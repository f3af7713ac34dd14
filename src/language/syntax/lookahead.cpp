#include "language/syntax/lookahead.hpp"

#include <algorithm>
#include <span>

#include "base/keywords.hpp"

namespace haven::language::syntax {
namespace {

bool is_among(const Token& token, std::span<const std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return is(token, word); });
}

Tokens after_one(Tokens tokens) {
  tokens.take();
  return tokens;
}

}  // namespace

bool is_reserved(const Token& token) { return is_among(token, reserved_words); }

bool starts_lines(const Token& token) {
  return is_statement_keyword(token) || is_among(token, unreserved_line_keywords);
}

bool at_next_statement(const Tokens& tokens) {
  const Token& word = tokens.peek();
  if (!word.starts_line || !starts_lines(word)) return false;
  const Token second = tokens.second();
  if (second.starts_line || second.type == Token::Type::symbol) return false;
  return is_statement_keyword(word) || !tokens.used_names().others.contains(word.text);
}

bool at_operand(const Tokens& tokens) {
  const Token& token = tokens.peek();
  if (tokens.at("(")) return !is(tokens.second(), ")");
  if (token.type == Token::Type::number || tokens.at_any({"-", "!", ".", "not", "if", "forall", "exists"}))
    return true;
  return token.type == Token::Type::name && !is_reserved(token) && !at_next_statement(tokens);
}

bool takes_operand(const Tokens& tokens) {
  const Tokens rest = after_one(tokens);
  if (!at_operand(rest) || at_known_function(tokens)) return false;
  if (!tokens.used_names().others.contains(tokens.peek().text)) return true;
  const bool is_left_operand = rest.at("-") || (at_temporal_infix(rest) && at_operand(after_one(rest)));
  return rest.statement_goes_on() && !is_left_operand;
}

bool at_temporal_prefix(const Tokens& tokens) {
  return tokens.at_any({"next", "always", "eventually"}) && takes_operand(tokens);
}

// On a new line, the word may be what a statement assigns to, or the source of an edge.
bool at_temporal_infix(const Tokens& tokens) {
  if (tokens.at("weak")) return is(tokens.second(), "until");
  return tokens.at_any({"until", "release"}) &&
         (tokens.statement_goes_on() || !after_one(tokens).at_any({"=", "+=", "-=", "[", "'", "->", "-"}));
}

bool at_known_function(const Tokens& tokens) {
  return is(tokens.second(), "(") && (tokens.at_any({"abs", "min", "max", "sum"}) ||
                                      tokens.used_names().functions.contains(tokens.peek().text));
}

bool at_ranges(Tokens tokens) {
  if (tokens.take().type != Token::Type::name || !tokens.at_any({"<", "in"})) return false;
  if (tokens.at("in")) return true;
  for (std::size_t depth = 0; !tokens.at_end(); tokens.take()) {
    if (depth == 0 && tokens.at_any({":", ")", "]", "forall", "exists"})) break;
    if (tokens.at_any({"(", "["})) ++depth;
    if (tokens.at_any({")", "]"})) --depth;
  }
  return tokens.at(":");
}

bool at_set_of_numbers(Tokens tokens) {
  if (!tokens.skip("{")) return false;
  while (tokens.peek().type == Token::Type::name && is(tokens.second(), ",")) {
    tokens.take();
    tokens.take();
  }
  if (tokens.take_number()) return true;
  if (tokens.peek().type == Token::Type::name) tokens.take();
  return tokens.at_any({"+", "-", "*", "/", "%", "(", "["});
}

}  // namespace haven::language::syntax
