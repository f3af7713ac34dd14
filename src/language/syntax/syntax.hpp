// The syntax of expressions. From loosest to tightest:
//
//   a -> b    a or b    a and b    not a    == != < <= > >=    + -    * / %    -a    a[i]  f(a)
//
// `if`, `forall` and `exists` reach as far to the right as they can. Comparisons chain, as in `0 <= x < N`.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "language/tokens.hpp"

namespace haven::language {

struct Expression {
  enum class Form : std::uint8_t {
    number,
    name,  ///< With an operand for each index.
    call,
    prefix,  ///< `not` or `-`
    chain,   ///< Operands of one level of precedence, with `operators` between them.
    conditional,
    range,       ///< `token` is the variable. `i < end` has one operand, and `i in first..last` two.
    quantifier,  ///< `forall`, `exists` or `sum`: ranges, then the body.
  };

  Form form = Form::number;
  /// The name or keyword; of a chain, its first token.
  Token token;
  std::vector<Expression> operands = {};
  std::vector<Token> operators = {};
};

Expression read_expression(Tokens& tokens);
/// No comparison or looser operator, as for the ends of a range.
Expression read_arithmetic(Tokens& tokens);
/// `x` or `x[i][j]`
Expression read_place(Tokens& tokens);
/// `i < N, j in 0..i`
std::vector<Expression> read_ranges(Tokens& tokens);

/// A name that a declaration may introduce.
Token read_new_name(Tokens& tokens, std::string_view what);

}  // namespace haven::language
