#include "language/expansion/moves.hpp"

#include <fmt/core.h>

#include <utility>

#include "base/text.hpp"
#include "terms/bounds.hpp"

namespace haven::language {
namespace {

using terms::Term;
using terms::Terms;

std::vector<Statement> read_block(Tokens& tokens);

Statement read_statement(Tokens& tokens) {
  const Token keyword = tokens.peek();
  if (tokens.skip("for")) {
    Statement loop = {Statement::Form::loop, keyword, read_ranges(tokens)};
    loop.body = read_block(tokens);
    return loop;
  }
  if (tokens.skip("if")) {
    Statement branch = {Statement::Form::branch, keyword, {read_expression(tokens)}};
    branch.body = read_block(tokens);
    if (!tokens.skip("else")) return branch;
    branch.otherwise = tokens.at("if") ? std::vector{tokens.nested([&] { return read_statement(tokens); })}
                                       : read_block(tokens);
    return branch;
  }
  if (tokens.skip("let")) {
    const Token name = read_new_name(tokens, "a name to define");
    tokens.expect("=");
    return {Statement::Form::definition, name, {read_expression(tokens)}};
  }
  const Token second = tokens.second();
  if (keyword.type != Token::Type::name || (is_statement_keyword(keyword) && is_label(second))) {
    tokens.unexpected("a statement or '}'");
  }
  Expression place = read_place(tokens);
  if (!tokens.at("=") && !tokens.at("+=") && !tokens.at("-=")) tokens.unexpected("'=', '+=' or '-='");
  const Token operation = tokens.take();
  return {Statement::Form::assignment, operation, {std::move(place), read_expression(tokens)}};
}

std::vector<Statement> read_block(Tokens& tokens) {
  std::vector<Statement> block;
  tokens.expect("{");
  while (!tokens.skip("}")) {
    block.push_back(tokens.nested([&] { return read_statement(tokens); }));
    if (!tokens.skip(";") && !tokens.at("}") && tokens.statement_goes_on()) {
      tokens.unexpected("';', '}' or the end of the line");
    }
  }
  return block;
}

/// Runs statements on the scope's store of terms.
class Executor {
 public:
  Executor(Scope& scope, Elaborator& elaborator) : scope_(scope), elaborator_(elaborator) {}

  void run(const std::vector<Statement>& block) {
    scope_.locally([&] {
      for (const Statement& statement : block) {
        try {
          run(statement);
        } catch (const terms::TooDeep& error) {
          scope_.fail(statement.token, error.what());
        }
      }
    });
  }

 private:
  void run(const Statement& statement) {
    switch (statement.form) {
      case Statement::Form::assignment: return assign(statement);
      case Statement::Form::definition:
        return scope_.declare(statement.token,
                              {Symbol::Kind::constant, elaborator_.value(statement.expressions[0])});
      case Statement::Form::loop:
        return elaborator_.for_each(statement.expressions, [&] { run(statement.body); });
      case Statement::Form::branch: return branch(statement);
    }
  }

  void assign(const Statement& statement) {
    const Expression& place = statement.expressions[0];
    const Symbol symbol = scope_.look_up(place.token);
    if (symbol.kind != Symbol::Kind::variable) {
      scope_.fail(place.token, fmt::format("{} cannot be assigned to, as it is not declared by 'var'",
                                           quote(place.token.text)));
    }
    const bool adds = !is(statement.token, "=");
    if (adds && !symbol.value.type.is_number()) {
      scope_.fail(statement.token, fmt::format("{} takes numbers, and {} is {}", quote(statement.token.text),
                                               quote(place.token.text), symbol.value.type.describe()));
    }
    Term value = elaborator_.as(symbol.value.type, statement.expressions[1]);
    if (is(statement.token, "-=")) value = -1 * value;
    for (const auto& [index, is_meant] : elaborator_.entries(symbol, place)) {
      Term& entry = scope_.store[index];
      entry = choose(is_meant, adds ? entry + value : value, entry);
    }
  }

  void branch(const Statement& statement) {
    const Term test = elaborator_.condition(statement.expressions[0]);
    if (is_true(test) || is_false(test)) return run(is_true(test) ? statement.body : statement.otherwise);
    scope_.charge(statement.token, 1 + (scope_.store.size() / 32));
    Terms other = scope_.store;
    elaborator_.assuming(test, [&] { run(statement.body); });
    other.swap(scope_.store);
    elaborator_.assuming(!test, [&] { run(statement.otherwise); });
    for (std::size_t index = 0; index < other.size(); ++index) {
      scope_.store[index] = choose(test, other[index], scope_.store[index]);
    }
  }

  Scope& scope_;
  Elaborator& elaborator_;
};

}  // namespace

MoveSyntax read_move(Tokens& tokens) {
  MoveSyntax move = {is(tokens.take(), "player1") ? 1 : 0, read_new_name(tokens, "the name of a move")};
  if (tokens.skip("(")) {
    for (bool more = !tokens.at(")"); more; more = tokens.skip(",")) {
      move.arguments.push_back(read_declaration(tokens));
    }
    tokens.expect(")");
  }
  if (tokens.skip("when")) move.guard = read_expression(tokens);
  if (!tokens.at("{")) {
    tokens.unexpected(move.guard ? "'{'" : "'when' or '{'", "a move that changes nothing ends in {}");
  }
  move.body = read_block(tokens);
  return move;
}

model::Move elaborate_move(const MoveSyntax& syntax, Scope& scope, Elaborator& elaborator, Declarer& declarer,
                           const model::Game& game) {
  model::Move move = {std::string(syntax.name.text), syntax.player, {}, {}, {}};
  const std::size_t facts_before = scope.facts.size();
  scope.charge(syntax.name, 1 + (scope.store.size() / 8));
  scope.facts.push_back(owned_by(game, syntax.player));
  scope.locally([&] {
    for (const Declaration& declaration : syntax.arguments) {
      std::ranges::copy(declarer.declare(declaration, Symbol::Kind::argument),
                        std::back_inserter(move.arguments));
    }
    if (syntax.guard) scope.facts.push_back(elaborator.condition(*syntax.guard));
    if (!is_false(scope.facts.back())) Executor(scope, elaborator).run(syntax.body);
  });
  Terms conditions(scope.facts.begin() + static_cast<std::ptrdiff_t>(facts_before), scope.facts.end());
  move.written_guard = all_of(conditions);
  terms::Bounds bounds(all_of(scope.facts));
  for (const Term& variable : game.state) {
    const Term& value = move.next.emplace_back(std::exchange(scope.store[variable->index], variable));
    if (value == variable) continue;
    for (const Term& bound : conjuncts(declarer.in_range(variable->index, value))) {
      const auto highest = is_comparison(bound) ? bounds.of(left_side(bound)).high : std::nullopt;
      if (highest && *highest <= bound->number) continue;
      conditions.push_back(bound);
      move.range_checks.push_back({variable, bound});
    }
  }
  move.guard = all_of(conditions);
  scope.facts.resize(facts_before);
  return move;
}

}  // namespace haven::language
