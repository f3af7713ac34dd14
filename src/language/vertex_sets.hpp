// Sets of vertices, by the names of vertices and labels:  a, b    a or b    a and b    not a    {a, b}
#pragma once

#include "graph/game.hpp"
#include "language/tokens.hpp"

namespace haven::language {

/// Reads a name and adds what it stands for: a label, a vertex, or one of `true`, `false`, `player0`,
/// `player1` and `init`.
void read_proposition(Tokens& tokens, const graph::Game& game, graph::VertexSet& into);

/// With `takes_commas`, a comma means "or"; otherwise it ends the set.
graph::VertexSet read_vertex_set(Tokens& tokens, const graph::Game& game, bool takes_commas = true);

/// Reports `name` as neither a vertex nor a label.
[[noreturn]] void fail_unknown_name(const Tokens& tokens, const graph::Game& game, const Token& name);

}  // namespace haven::language
