#include "language/vertex_sets.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace haven::language {
namespace {

using graph::Vertex;
using graph::VertexSet;

VertexSet read_operand(Tokens& tokens, const graph::Game& game) {
  tokens.budget().poll(game.arena.size());
  if (tokens.skip("not")) {
    VertexSet set = tokens.nested([&] { return read_operand(tokens, game); });
    set.flip();
    return set;
  }
  VertexSet set(game.arena.size(), false);
  if (tokens.at("(") || tokens.at("{")) {
    const std::string_view close = is(tokens.take(), "(") ? ")" : "}";
    if (!tokens.at(close)) set = tokens.nested([&] { return read_vertex_set(tokens, game); });
    tokens.expect(close);
  } else {
    read_proposition(tokens, game, set);
  }
  return set;
}

/// Adds `a and b and ...`. A lone name costs only its own size, so that a long list is linear.
void read_conjunction(Tokens& tokens, const graph::Game& game, VertexSet& into) {
  if (is_label(tokens.peek()) && !tokens.at("not") && !is(tokens.second(), "and")) {
    read_proposition(tokens, game, into);
    return;
  }
  VertexSet set = read_operand(tokens, game);
  while (tokens.skip("and")) {
    const VertexSet other = read_operand(tokens, game);
    for (Vertex vertex = 0; vertex < set.size(); ++vertex) set[vertex] = set[vertex] && other[vertex];
  }
  for (Vertex vertex = 0; vertex < set.size(); ++vertex) into[vertex] = into[vertex] || set[vertex];
}

}  // namespace

void read_proposition(Tokens& tokens, const graph::Game& game, VertexSet& into) {
  constexpr std::string_view wanted = "a vertex or a label";
  const Token name = tokens.peek();
  const auto label = game.labels.names.find(name.text);
  const auto vertex = game.names.find(name.text);
  if (!is_label(name) ||
      (name.starts_line && !label && !vertex && is_statement_keyword(name) && name.offset > 0)) {
    tokens.unexpected(wanted);
  }
  tokens.take();
  // A PGSolver file can have both the vertex 7 and the label "7".
  if (vertex && (!label || name.type == Token::Type::number)) {
    into[*vertex] = true;
  } else if (label) {
    tokens.budget().poll(game.labels.entries.size());
    for (const auto& entry : game.labels.entries) {
      into[entry.vertex] = into[entry.vertex] || entry.label == *label;
    }
  } else if (is(name, "init")) {
    for (const Vertex initial : game.initial) into[initial] = true;
  } else if (is(name, "true") || is(name, "player0") || is(name, "player1")) {
    const graph::Player owner = is(name, "player1") ? 1 : 0;
    for (Vertex any = 0; any < into.size(); ++any) {
      into[any] = into[any] || is(name, "true") || game.arena.owner(any) == owner;
    }
  } else if (!is(name, "false")) {
    fail_unknown_name(tokens, game, name);
  }
}

VertexSet read_vertex_set(Tokens& tokens, const graph::Game& game, bool takes_commas) {
  VertexSet set(game.arena.size(), false);
  read_conjunction(tokens, game, set);
  while (tokens.skip("or") || (takes_commas && tokens.skip(","))) read_conjunction(tokens, game, set);
  return set;
}

void fail_unknown_name(const Tokens& tokens, const graph::Game& game, const Token& name) {
  constexpr Vertex most_candidates = 10'000;
  std::vector<std::string> known = game.labels.names.all();
  for (Vertex vertex = 0; vertex < std::min(game.arena.size(), most_candidates); ++vertex) {
    known.push_back(game.names[vertex]);
  }
  tokens.fail(name, fmt::format("{} is not a vertex or a label", quote(name.text)),
              did_you_mean(name.text, known));
}

}  // namespace haven::language
