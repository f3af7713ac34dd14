// A model as it is written. Names are still only text, and nothing has a type: typed/tree.hpp is the next
// stage. Tokens point into the source, which must outlive the tree.
#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "language/objective_syntax.hpp"
#include "language/tokens.hpp"

namespace haven::language::syntax {

struct Expression {
  enum class Form : std::uint8_t {
    number,
    name,  ///< With an operand for each index.
    call,
    prefix,  ///< `not` or `-`
    chain,   ///< Operands of one level of precedence, with `operators` between them.
    conditional,
    range,       ///< `token` is the index. `i < end` has one operand, and `i in first..last` two.
    quantifier,  ///< `forall`, `exists`, `sum`, `min` or `max`: ranges, then the body.
    temporal,    ///< `token` is the operator's first word. `eventually within` has its bound as the first
                 ///< operand.
  };

  Form form = Form::number;
  /// The name or keyword; of a chain, its first token.
  Token token;
  std::vector<Expression> operands = {};
  std::vector<Token> operators = {};
  bool is_in_parentheses = false;
  /// Its source, if it is a guard, or all of a `safe` or `guarantee` line.
  std::string_view text = {};
};

struct Statement {
  enum class Form : std::uint8_t { assignment, binding, loop, branch };

  Form form = Form::assignment;
  /// The assignment's operator, the name that is bound, or the keyword.
  Token token;
  /// By form: the target and the value; the value; the ranges; the condition.
  std::vector<Expression> expressions = {};
  std::vector<Statement> body = {};
  std::vector<Statement> otherwise = {};
  /// Of an assignment: `x' = ...`
  bool is_primed = false;
};

struct Parameter {
  Token name;
  Token type;
  Expression value;
};

/// A `const`. A single value is a table without dimensions.
struct Table {
  static constexpr std::size_t max_cells = 1'000'000;

  Token name;
  /// As they are written after the name, if they are.
  std::vector<Expression> sizes = {};
  std::vector<std::size_t> dimensions = {};
  std::vector<Expression> entries = {};
  /// Row by row, each an index into `entries`. The cells of a picture share two entries.
  std::vector<std::uint32_t> cells = {};
};

/// An `assume` or a `guarantee` line.
struct Claim {
  Token keyword;
  Expression condition;
};

struct Enumeration {
  Token name;
  std::vector<Token> cases;
};

/// Of state variables or of arguments: `x, y: 0..N-1`, `bucket[N]: real`, `mode: {idle, busy}`.
struct Variables {
  /// Each a name, with the sizes of its dimensions as operands.
  std::vector<Expression> names;
  /// The type's name, or the token at which it starts.
  Token type;
  /// The two ends of a range, the members of a set, the cases of an enumeration, or none of these. A set of
  /// nothing but names is read as cases.
  std::vector<Expression> ends = {};
  std::vector<Expression> members = {};
  std::vector<Token> cases = {};
};

struct Definition {
  Token name;
  std::vector<Token> parameters;
  Expression body;
};

using Declaration = std::variant<Parameter, Table, Claim, Enumeration, Variables, Definition>;

/// `first PLAYER`, `turn PLAYER`, or `turn PLAYER when CONDITION`.
struct Turns {
  Token keyword;
  Expression player;
  std::optional<Expression> condition;
};

/// A move that both players share is there once for each.
struct Move {
  graph::Player player = 0;
  Token name;
  std::vector<Variables> arguments = {};
  std::optional<Expression> guard = std::nullopt;
  std::vector<Statement> body = {};
};

struct Objective {
  ObjectiveShape shape;
  std::vector<Expression> expressions;
  /// Its source, with the keyword.
  std::string_view text = {};
};

struct Model {
  /// In the order of the file.
  std::vector<Declaration> declarations;
  std::vector<Expression> initial;
  std::optional<Turns> turns;
  std::vector<Expression> safe;
  /// The one besides `safe` and `guarantee` lines.
  std::optional<Objective> objective;
  std::vector<Claim> guarantees;
  std::vector<Move> moves;
  /// The end of the file.
  Token end;
};

}  // namespace haven::language::syntax
