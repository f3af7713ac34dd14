// Recursive descent, from tokens to a syntax tree. Expressions have these levels, from loosest to tightest:
//
//   a -> b    a or b    a and b    a until b    not a  always a    == != < <= > >=    + -    * / %    -a
//
// `if`, `forall` and `exists` reach as far to the right as they can. Comparisons chain, as in `0 <= x < N`.
#pragma once

#include "language/syntax/syntax.hpp"

namespace haven::language::syntax {

/// Reads a whole file that gives its arena by variables and moves.
Model read_model(Tokens tokens);

/// Reads a `param` or an `assume` statement, which every form has, if one comes next.
std::optional<Declaration> read_parameter_statement(Tokens& tokens);

/// What follows `const`.
Table read_table(Tokens& tokens);

Expression read_expression(Tokens& tokens);
/// No comparison or looser operator, as for the ends of a range.
Expression read_arithmetic(Tokens& tokens);
/// `x` or `x[i][j]`
Expression read_indexed_name(Tokens& tokens);
/// Adds the `[i][j]` that come next.
void read_indices(Tokens& tokens, Expression& name);
/// `i < N, j in 0..i`
std::vector<Expression> read_ranges(Tokens& tokens);

/// A name that a declaration may introduce. `what` describes it for the error message.
Token read_new_name(Tokens& tokens, std::string_view what);

}  // namespace haven::language::syntax
