#include <fmt/core.h>

#include "base/keywords.hpp"
#include "base/text.hpp"
#include "language/syntax/lookahead.hpp"
#include "language/syntax/parser.hpp"

namespace haven::language::syntax {
namespace {

std::vector<Token> read_cases(Tokens& tokens) {
  std::vector<Token> cases;
  tokens.expect("{");
  for (bool more = true; more; more = tokens.skip(",")) {
    cases.push_back(read_new_name(tokens, "the name of a case"));
  }
  tokens.expect("}");
  return cases;
}

Variables read_variables(Tokens& tokens) {
  Variables variables;
  for (bool more = true; more; more = tokens.skip(",")) {
    Tokens ahead = tokens;  // Only to refuse a reserved word.
    read_new_name(ahead, "a name");
    variables.names.push_back(read_indexed_name(tokens));
  }
  if (!tokens.skip(":")) {
    tokens.unexpected("':' and a type",
                      "the types are bool, int, real, a range 0..9, a set {1, 3} and cases {a, b}");
  }
  variables.type = tokens.peek();
  if (at_set_of_numbers(tokens)) {
    tokens.take();
    for (bool more = true; more; more = tokens.skip(","))
      variables.members.push_back(read_arithmetic(tokens));
    tokens.expect("}");
    return variables;
  }
  if (tokens.at("{")) {
    variables.cases = read_cases(tokens);
    return variables;
  }
  Expression first = read_arithmetic(tokens);
  if (first.form == Expression::Form::name && first.operands.empty() && !tokens.at("..")) return variables;
  tokens.expect("..");
  variables.ends.push_back(std::move(first));
  variables.ends.push_back(read_arithmetic(tokens));
  return variables;
}

std::vector<Statement> read_block(Tokens& tokens);

Statement read_assignment(Tokens& tokens) {
  Expression target = read_indexed_name(tokens);
  const bool is_primed = tokens.skip("'");
  if (is_primed) read_indices(tokens, target);
  if (is_primed && !tokens.at("=")) tokens.unexpected("'='", "a primed variable is set as in x' = x + 1");
  if (!tokens.at_any({"=", "+=", "-="})) tokens.unexpected("'=', '+=' or '-='");
  const Token operation = tokens.take();
  Statement assignment = {
      Statement::Form::assignment, operation, {std::move(target), read_expression(tokens)}};
  assignment.is_primed = is_primed;
  return assignment;
}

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
    return {Statement::Form::binding, name, {read_expression(tokens)}};
  }
  const Token second = tokens.second();
  if (keyword.type != Token::Type::name || (starts_lines(keyword) && is_label(second))) {
    tokens.unexpected("a statement or '}'");
  }
  return read_assignment(tokens);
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

/// An expression that explanations may quote.
Expression read_with_text(Tokens& tokens) {
  const Token first = tokens.peek();
  Expression expression = read_expression(tokens);
  expression.text = tokens.text_from(first);
  return expression;
}

Move read_move(Tokens& tokens, graph::Player player) {
  Move move = {player, read_new_name(tokens, "the name of a move")};
  if (tokens.skip("(")) {
    for (bool more = !tokens.at(")"); more; more = tokens.skip(",")) {
      move.arguments.push_back(read_variables(tokens));
    }
    tokens.expect(")");
  }
  if (tokens.skip("when")) move.guard = read_with_text(tokens);
  if (!tokens.at("{")) {
    tokens.unexpected(move.guard ? "'{'" : "'when' or '{'", "a move that changes nothing ends in {}");
  }
  move.body = read_block(tokens);
  return move;
}

void add_move(Tokens& tokens, Model& model) {
  const graph::Player player = is(tokens.take(), "player1") ? 1 : 0;
  const bool is_shared = tokens.skip(",");
  if (is_shared) tokens.expect(player == 0 ? "player1" : "player0");
  Move move = read_move(tokens, player);
  if (is_shared) {
    model.moves.push_back(move);
    move.player = graph::opponent(player);
  }
  model.moves.push_back(std::move(move));
}

Definition read_definition(Tokens& tokens) {
  Definition definition = {read_new_name(tokens, "a name to define"), {}, {}};
  if (tokens.skip("(")) {
    for (bool more = !tokens.at(")"); more; more = tokens.skip(",")) {
      definition.parameters.push_back(read_new_name(tokens, "a name"));
    }
    tokens.expect(")");
  }
  tokens.expect("=");
  definition.body = read_expression(tokens);
  return definition;
}

Turns read_turns(Tokens& tokens) {
  Turns turns = {tokens.take(), read_expression(tokens), std::nullopt};
  if (is(turns.keyword, "turn") && tokens.skip("when")) turns.condition = read_expression(tokens);
  return turns;
}

void read_automaton_objective(Tokens& tokens, Objective& objective) {
  objective.shape.automaton =
      read_automaton(tokens, [&] { objective.expressions.push_back(read_expression(tokens)); });
  for (const auto& state : objective.shape.automaton.states) {
    if (state.transitions.back().guard) tokens.fail(state.name, "this state's last target must have no 'if'");
  }
}

void read_muller_objective(Tokens& tokens, Objective& objective) {
  Names names;
  for (const auto& combination : read_combinations(tokens)) {
    auto& indices = objective.shape.accepted.emplace_back();
    for (const Token& name : combination) {
      const auto [index, is_new] = names.insert(name.text);
      if (is_new) objective.expressions.push_back({Expression::Form::name, name});
      if (names.size() >= graph::Muller::max_colours) tokens.fail(name, graph::Muller::too_many_names);
      indices.push_back(index);
    }
  }
}

ObjectiveShape::Kind objective_kind(const Token& keyword, bool has_each) {
  using Kind = ObjectiveShape::Kind;
  if (is(keyword, "reach")) return has_each ? Kind::reach_each : Kind::reach;
  if (is(keyword, "buchi")) return Kind::buchi;
  if (is(keyword, "cobuchi")) return Kind::cobuchi;
  if (is(keyword, "parity")) return Kind::parity;
  return is(keyword, "muller") ? Kind::muller : Kind::automaton;
}

Objective read_objective(Tokens& tokens) {
  const Token keyword = tokens.take();
  const bool has_each = is(keyword, "reach") && tokens.skip("each");
  Objective objective = {{objective_kind(keyword, has_each), keyword}, {}};
  if (is(keyword, "automaton")) {
    read_automaton_objective(tokens, objective);
  } else if (is(keyword, "muller")) {
    read_muller_objective(tokens, objective);
  } else {
    objective.shape.is_min = is(keyword, "parity") && read_is_min(tokens);
    for (bool more = true; more; more = has_each && tokens.skip(",")) {
      objective.expressions.push_back(read_expression(tokens));
    }
  }
  objective.text = tokens.text_from(keyword);
  return objective;
}

void add_objective(Tokens& tokens, Model& model) {
  Objective line = read_objective(tokens);
  if (model.objective) {
    tokens.fail(line.shape.keyword, "the game already has an objective",
                "only 'safe' and 'guarantee' lines add up, as in 'guarantee always eventually done'");
  }
  model.objective = std::move(line);
}

[[noreturn]] void refuse_line(const Tokens& tokens) {
  const Token& word = tokens.peek();
  std::vector<std::string> keywords = statement_keywords();
  keywords.insert(keywords.end(), unreserved_line_keywords.begin(), unreserved_line_keywords.end());
  const std::string hint = tokens.at_any({"always", "eventually"})
                               ? "a formula follows 'guarantee' or 'assume'"
                               : did_you_mean(word.text, keywords);
  tokens.fail(word, fmt::format("{} does not start a line in a model", quote(word.text)),
              hint.empty() ? "a line starts with param, const, assume, enum, var, let, init, first, turn, "
                             "player0, player1 or an objective"
                           : hint);
}

void add_statement(Tokens& tokens, Model& model) {
  const Token keyword = tokens.peek();
  if (auto declaration = read_parameter_statement(tokens)) {
    model.declarations.push_back(std::move(*declaration));
  } else if (tokens.at_any({"player0", "player1"})) {
    add_move(tokens, model);
  } else if (tokens.skip("safe")) {
    model.safe.push_back(read_with_text(tokens));
  } else if (tokens.skip("guarantee")) {
    model.guarantees.push_back({keyword, read_with_text(tokens)});
  } else if (is_objective_keyword(keyword)) {
    add_objective(tokens, model);
  } else if (tokens.skip("var")) {
    model.declarations.emplace_back(read_variables(tokens));
    if (tokens.at("="))
      tokens.unexpected("the end of the line", "initial values go in a line 'init x == ...'");
  } else if (tokens.skip("const")) {
    model.declarations.emplace_back(read_table(tokens));
  } else if (tokens.skip("enum")) {
    model.declarations.emplace_back(
        Enumeration{read_new_name(tokens, "the name of the enumeration"), read_cases(tokens)});
  } else if (tokens.skip("let")) {
    model.declarations.emplace_back(read_definition(tokens));
  } else if (tokens.skip("init")) {
    model.initial.push_back(read_expression(tokens));
  } else if (tokens.at_any({"first", "turn"})) {
    if (model.turns)
      tokens.fail(keyword, fmt::format("there is already a '{}' line", model.turns->keyword.text));
    model.turns = read_turns(tokens);
  } else {
    refuse_line(tokens);
  }
}

/// A hint for the line that comes next, in case it does not parse.
std::string_view hint_for_line(const Tokens& tokens) {
  if (!tokens.at_any({"guarantee", "assume"})) return {};
  const bool starts_with_letters = tokens.second().text.find_first_not_of("GFX") == std::string_view::npos;
  return starts_with_letters ? "for G, F and X, write 'always', 'eventually' and 'next'" : "";
}

}  // namespace

Model read_model(Tokens tokens) {
  Model model;
  while (!tokens.at_end()) {
    const std::string_view hint = hint_for_line(tokens);
    add_statement(tokens, model);
    tokens.end_statement("the end of the line", hint);
  }
  model.end = tokens.peek();
  return model;
}

std::optional<Declaration> read_parameter_statement(Tokens& tokens) {
  if (tokens.at("assume")) return Claim{tokens.take(), read_expression(tokens)};
  if (!tokens.skip("param")) return std::nullopt;
  const Token name = read_new_name(tokens, "the name of the parameter");
  if (!tokens.skip(":")) tokens.unexpected("':'", "a parameter is declared as in 'param N: int = 5'");
  if (!tokens.at_any({"int", "real", "bool"})) tokens.unexpected("'int', 'real' or 'bool'");
  const Token type = tokens.take();
  tokens.expect("=");
  return Parameter{name, type, read_expression(tokens)};
}

}  // namespace haven::language::syntax
