// `player0 name(arguments) when guard { statements }`. Statements run one after the other, as in a program.
#pragma once

#include "language/expansion/variables.hpp"

namespace haven::language {

struct Statement {
  enum class Form : std::uint8_t { assignment, definition, loop, branch };

  Form form = Form::assignment;
  /// The assignment's operator, the name that is defined, or the keyword.
  Token token;
  /// The place and the value; the value; the ranges; or the condition.
  std::vector<Expression> expressions = {};
  std::vector<Statement> body = {};
  std::vector<Statement> otherwise = {};
};

struct MoveSyntax {
  graph::Player player = 0;
  Token name;
  std::vector<Declaration> arguments = {};
  std::optional<Expression> guard = std::nullopt;
  std::vector<Statement> body = {};
};

/// From the keyword on.
MoveSyntax read_move(Tokens& tokens);

/// For a game whose state variables and turns are settled. The store is left as it was.
model::Move elaborate_move(const MoveSyntax& syntax, Scope& scope, Elaborator& elaborator, Declarer& declarer,
                           const model::Game& game);

}  // namespace haven::language
