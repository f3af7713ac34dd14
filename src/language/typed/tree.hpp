// A model after type checking: each name is resolved, and each expression has its type and its position.
//
// The tree does not depend on the values of parameters. Sizes of arrays and ends of ranges are expressions,
// and loops, quantifiers and definitions are not expanded. What needs values is left to whoever compiles the
// tree: that sizes are constant, indices in range and products linear.
//
// Code that the parameters rule out may be faulty, such as the body of a loop that runs zero times. So a
// wrong expression or statement stays in the tree as a `fault` node, to be reported if it is reached.
//
// Tokens point into the source, which must outlive the tree.
#pragma once

#include <set>
#include <variant>

#include "language/objective_syntax.hpp"
#include "language/typed/type.hpp"

namespace haven::language::typed {

struct Expression;

/// Local values are the parameters of a function, indices of ranges, and names bound by `let` in a move. Each
/// has a slot: its position among those in scope in its function or move, outermost first.
using Slot = std::size_t;

struct Range {
  Token name;
  Slot slot = 0;
  /// `i < end` has one, and `i in first..last` two.
  std::vector<Expression> ends;
  /// Set if the name is already declared, which is an error unless the range is empty.
  std::shared_ptr<const Fault> fault;
};

struct Operator {
  enum class Kind : std::uint8_t {
    plus,
    minus,
    times,
    divide,  ///< Rounds down if both sides are integers.
    remainder,
    equal,
    unequal,
    below,
    at_most,
    above,
    at_least,
  };

  Kind kind = Kind::plus;
  Token token;
};

struct Expression {
  enum class Kind : std::uint8_t {
    number,     ///< The token's text, for `terms::parse_number`.
    constant,   ///< Case number `index` of an enumeration; or false (0) or true (1).
    parameter,  ///< `Model::parameters[index]`
    variable,   ///< `Model::variables[index]`, with an operand for each dimension.
    table,      ///< `Model::tables[index]`, likewise.
    local,      ///< The value in the slot `index`.
    turn,       ///< The player to move, in a model whose players alternate.
    call,       ///< Of `Model::functions[index]`.
    negation,
    // These three stop at the first operand that settles the result.
    conjunction,
    disjunction,
    implication,  ///< `a -> b -> c` is `a -> (b -> c)`.
    // These three have `operators` between their operands.
    comparison,
    addition,
    multiplication,
    minus,
    absolute,
    minimum,
    maximum,
    conditional,  ///< If, then, else.
    // These five have `ranges`, and their body as the one operand.
    forall,
    exists,
    sum,
    least,
    greatest,
    // Formulas have the type of conditions. It is expansion that refuses one where a state has to decide.
    next,
    always,
    eventually,
    within,  ///< The bound, then the formula.
    until,
    weak_until,
    release,
    fault,  ///< An operand is the expression that does not fit here. Its own faults come first.
  };

  Kind kind = Kind::fault;
  Type type;
  /// The name or keyword, or else the first token.
  Token token;
  std::size_t index = 0;
  std::vector<Expression> operands = {};
  std::vector<Operator> operators = {};
  std::vector<Range> ranges = {};
  std::shared_ptr<const Fault> fault = nullptr;
  /// Its source, if it is a guard, or all of a `safe` or `guarantee` line.
  std::string_view text = {};
};

inline bool is_temporal(const Expression& expression) {
  return expression.kind >= Expression::Kind::next && expression.kind <= Expression::Kind::release;
}

struct Statement;
using Block = std::vector<Statement>;

struct Assignment {
  enum class Kind : std::uint8_t { set, add, subtract };

  Kind kind = Kind::set;
  /// A state variable, with its indices.
  Expression target;
  Expression value;
  /// It takes effect at the end of the move. A move sets each variable either so or at once, never both.
  bool is_primed = false;
};

/// `let` in a move.
struct Binding {
  Slot slot = 0;
  Expression value;
};

struct Loop {
  std::vector<Range> ranges;
  Block body;
};

struct Branch {
  Expression condition;
  Block then;
  Block otherwise;
};

struct Statement {
  /// The assignment's operator, the name that is bound, or the keyword.
  Token token;
  std::variant<Assignment, Binding, Loop, Branch, Fault> action;
};

/// A definition has no types of its own, so it gives one function for each list of types that it is used
/// with. A function may call itself, which ends only if constants decide its conditions.
struct Function {
  Token name;
  /// They are in the first slots.
  std::vector<Type> parameters;
  Type result;
  Expression body;
};

struct Parameter {
  Token name;
  Type type;
  Expression default_value;
};

/// A `const`. A single value is a table without dimensions.
struct Table {
  Token name;
  /// Of each entry.
  Type type;
  /// As they are written, if they are. They must equal the `dimensions`.
  std::vector<Expression> sizes = {};
  std::vector<std::size_t> dimensions = {};
  std::vector<Expression> entries = {};
  /// Row by row, each an index into `entries`.
  std::vector<std::uint32_t> cells = {};
};

/// A state variable or an argument of a move; or an array of them.
struct Variable {
  Token name;
  /// Of each element.
  Type type;
  std::vector<Expression> sizes;
  bool is_argument = false;
};

/// Declares `Model::parameters[index]`.
struct ParameterDeclaration {
  std::size_t index = 0;
};

/// Declares `Model::tables[index]`.
struct TableDeclaration {
  std::size_t index = 0;
};

/// An `assume` or a `guarantee` line. Among the declarations, it is an assumption about parameters.
struct Claim {
  Token keyword;
  Expression condition;
};

/// Variables that are declared together, with one type.
struct VariableDeclaration {
  Token type_start;
  Type type;
  /// The two ends of a range, or none.
  std::vector<Expression> ends = {};
  /// Of a set.
  std::vector<Expression> members = {};
  /// Indices into `Model::variables`.
  std::vector<std::size_t> variables = {};
};

using Declaration = std::variant<ParameterDeclaration, TableDeclaration, Claim, VariableDeclaration>;

struct Turns {
  bool alternate = true;
  /// Who starts if the players alternate (unset: player 0); else who owns the states that meet `condition`.
  std::optional<Expression> player;
  std::optional<Expression> condition;
};

struct Objective {
  ObjectiveShape shape;
  std::vector<Expression> expressions;
  /// Its source, with the keyword.
  std::string_view text = {};
};

struct Move {
  graph::Player player = 0;
  Token name;
  std::vector<VariableDeclaration> arguments = {};
  std::optional<Expression> guard = std::nullopt;
  Block body = {};
};

struct Model {
  /// The type of `player0` and `player1`.
  Type player;
  std::vector<Parameter> parameters;
  std::vector<Table> tables;
  std::vector<Variable> variables;
  std::vector<Function> functions;
  /// All that the file declares outside its moves, so that a compiler can invent other names.
  std::set<std::string_view> global_names;

  /// In the order of the file; each uses only those before it.
  std::vector<Declaration> declarations;
  Turns turns;
  /// A model without any of these three is no game. That is to be reported at `end`, after any fault in the
  /// declarations.
  std::vector<Expression> safe;
  std::optional<Objective> objective;
  std::vector<Claim> guarantees;
  /// Those that bind the environment.
  std::vector<Claim> assumptions;
  /// All must hold.
  std::vector<Expression> initial;
  std::vector<Move> moves;
  Token end;

  [[nodiscard]] bool has_goal() const { return !safe.empty() || objective || !guarantees.empty(); }
};

}  // namespace haven::language::typed
