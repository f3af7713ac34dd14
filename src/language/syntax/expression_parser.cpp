#include "language/syntax/parser.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.hpp"
#include "language/syntax/lookahead.hpp"

namespace haven::language::syntax {
namespace {

using Form = Expression::Form;
using Words = std::initializer_list<std::string_view>;

Expression read_primary(Tokens& tokens);
Expression read_negation(Tokens& tokens);

Expression read_chain(Tokens& tokens, Words operators, Expression (*read_operand)(Tokens&)) {
  Expression chain = {Form::chain, tokens.peek()};
  chain.operands.push_back(read_operand(tokens));
  while (tokens.at_any(operators)) {
    chain.operators.push_back(tokens.take());
    chain.operands.push_back(read_operand(tokens));
  }
  return chain.operators.empty() ? std::move(chain.operands[0]) : std::move(chain);
}

Expression read_quantifier(Tokens& tokens, const Token& keyword) {
  Expression quantifier = {Form::quantifier, keyword, read_ranges(tokens)};
  tokens.expect(":");
  quantifier.operands.push_back(read_expression(tokens));
  return quantifier;
}

Expression read_call(Tokens& tokens) {
  Expression call = {Form::call, tokens.take()};
  tokens.expect("(");
  if (is(call.token, "sum") || ((is(call.token, "min") || is(call.token, "max")) && at_ranges(tokens))) {
    call = read_quantifier(tokens, call.token);
  } else {
    for (bool more = !tokens.at(")"); more; more = tokens.skip(",")) {
      call.operands.push_back(read_expression(tokens));
    }
  }
  tokens.expect(")");
  return call;
}

/// In `eventually within K (a or b)`, K is not called.
Expression read_bound_factor(Tokens& tokens) {
  const bool is_plain_name = tokens.peek().type == Token::Type::name && !is_reserved(tokens.peek()) &&
                             !is_digit(tokens.peek().text[0]) && !at_known_function(tokens);
  return is_plain_name ? read_indexed_name(tokens) : read_primary(tokens);
}

Expression read_bound_product(Tokens& tokens) {
  return read_chain(tokens, {"*", "/", "%"}, read_bound_factor);
}

Expression read_temporal_prefix(Tokens& tokens) {
  Expression prefix = {Form::temporal, tokens.take()};
  if (is(prefix.token, "eventually") && tokens.at("within") && takes_operand(tokens)) {
    tokens.take();
    prefix.operands.push_back(
        tokens.nested([&] { return read_chain(tokens, {"+", "-"}, read_bound_product); }));
    if (!at_operand(tokens))
      tokens.unexpected("a formula", "a deadline is written 'eventually within 5 done'");
  }
  const Expression& operand =
      prefix.operands.emplace_back(tokens.nested([&] { return read_negation(tokens); }));
  const bool compares_formulas = operand.form == Form::chain && !operand.is_in_parentheses &&
                                 std::ranges::count(operand.operands, Form::temporal, &Expression::form) > 0;
  if (compares_formulas) {
    tokens.fail(
        operand.operators[0], fmt::format("it is not clear how far {} reaches", quote(prefix.token.text)),
        fmt::format("add parentheses, as in {0} (a == next b) or ({0} a) == (next b)", prefix.token.text));
  }
  return prefix;
}

Expression read_name_or_call(Tokens& tokens) {
  const Token second = tokens.second();
  Expression result = is(second, "(") && !second.starts_line ? read_call(tokens) : read_indexed_name(tokens);
  if (tokens.at("'")) {
    tokens.fail(tokens.peek(), "a primed variable cannot stand in an expression",
                "a move sets one, as in x' = x + 1; to use the new value too, name it with 'let'");
  }
  return result;
}

Expression read_primary(Tokens& tokens) {
  const Token token = tokens.peek();
  if (const auto number = tokens.take_number()) return {Form::number, *number};
  if (tokens.skip("(")) {
    Expression inner = read_expression(tokens);
    tokens.expect(")");
    inner.is_in_parentheses = true;
    return inner;
  }
  if (tokens.skip("forall") || tokens.skip("exists")) return read_quantifier(tokens, token);
  if (tokens.skip("if")) {
    Expression conditional = {Form::conditional, token};
    conditional.operands.push_back(read_expression(tokens));
    for (const std::string_view word : {"then", "else"}) {
      tokens.expect(word);
      conditional.operands.push_back(read_expression(tokens));
    }
    return conditional;
  }
  if (token.type != Token::Type::string && !tokens.at_end() && is_digit(token.text[0])) {
    tokens.fail(token, fmt::format("{} is not a number", quote(token.text)),
                "a product needs its sign, as in 2 * x");
  }
  if (token.type != Token::Type::name || is_reserved(token) || at_next_statement(tokens)) {
    const bool is_double_arrow =
        is(token, "->") && tokens.source().text().substr(0, token.offset).ends_with('<');
    tokens.unexpected("an expression", is_double_arrow ? "for 'if and only if', write '=='" : "");
  }
  return at_temporal_prefix(tokens) ? read_temporal_prefix(tokens) : read_name_or_call(tokens);
}

Expression read_signed(Tokens& tokens) {
  if (!tokens.at("-")) return read_primary(tokens);
  Expression prefix = {Form::prefix, tokens.take()};
  prefix.operands.push_back(tokens.nested([&] { return read_signed(tokens); }));
  return prefix;
}

Expression read_product(Tokens& tokens) { return read_chain(tokens, {"*", "/", "%"}, read_signed); }

Expression read_negation(Tokens& tokens) {
  if (tokens.at("not") || tokens.at("!")) {
    Expression prefix = {Form::prefix, tokens.take()};
    prefix.operands.push_back(tokens.nested([&] { return read_negation(tokens); }));
    return prefix;
  }
  Expression comparison = read_chain(tokens, {"==", "!=", "<", "<=", ">", ">="}, read_arithmetic);
  if (tokens.at("=")) {
    tokens.fail(tokens.peek(), "'=' assigns, and cannot stand in an expression", "to compare, write '=='");
  }
  if (tokens.statement_goes_on() && tokens.at("in")) {
    tokens.fail(tokens.peek(), "'in' only gives the range of an index", "to test a range, write 0 <= x <= 4");
  }
  if (tokens.statement_goes_on() && tokens.at("^")) {
    tokens.fail(tokens.peek(), "there is no operator '^'",
                "arithmetic is linear; to bound a square, bound abs(x). For 'exclusive or', write '!='");
  }
  return comparison;
}

Expression read_until(Tokens& tokens) {
  Expression left = read_negation(tokens);
  if (!at_temporal_infix(tokens)) return left;
  Expression infix = {Form::temporal, tokens.take()};
  if (is(infix.token, "weak")) tokens.take();
  infix.operands.push_back(std::move(left));
  infix.operands.push_back(tokens.nested([&] { return read_until(tokens); }));
  return infix;
}

Expression read_conjunction(Tokens& tokens) { return read_chain(tokens, {"and", "&&"}, read_until); }

Expression read_disjunction(Tokens& tokens) { return read_chain(tokens, {"or", "||"}, read_conjunction); }

}  // namespace

Expression read_expression(Tokens& tokens) {
  return tokens.nested([&] { return read_chain(tokens, {"->", "=>"}, read_disjunction); });
}

Expression read_arithmetic(Tokens& tokens) { return read_chain(tokens, {"+", "-"}, read_product); }

Expression read_indexed_name(Tokens& tokens) {
  Expression name = {Form::name, tokens.expect_name("a variable")};
  read_indices(tokens, name);
  return name;
}

void read_indices(Tokens& tokens, Expression& name) {
  while (tokens.statement_goes_on() && tokens.skip("[")) {
    name.operands.push_back(read_expression(tokens));
    tokens.expect("]");
  }
}

std::vector<Expression> read_ranges(Tokens& tokens) {
  std::vector<Expression> ranges;
  for (bool more = true; more; more = tokens.skip(",")) {
    Expression& range =
        ranges.emplace_back(Expression{Form::range, read_new_name(tokens, "the name of an index")});
    const auto read_end = [&] { return tokens.nested([&] { return read_arithmetic(tokens); }); };
    if (tokens.skip("in")) {
      range.operands.push_back(read_end());
      tokens.expect("..");
    } else if (!tokens.skip("<")) {
      tokens.unexpected("'<' or 'in'", "a range is written 'i < N' or 'i in 1..N'");
    }
    range.operands.push_back(read_end());
  }
  return ranges;
}

Token read_new_name(Tokens& tokens, std::string_view what) {
  const Token name = tokens.expect_name(what);
  if (is_reserved(name)) tokens.fail(name, fmt::format("{} is reserved", quote(name.text)));
  return name;
}

}  // namespace haven::language::syntax
