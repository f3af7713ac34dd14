// Sets of vertices, by the names of vertices and labels:  a, b    a or b    a and b    not a    {a, b}
//
// A file may have a set on each of a million lines, so reading one must not cost the size of the graph. A set
// is first read as an expression, and then evaluated to a sorted list. An intersection starts from its
// smallest operand, and only asks the others about those candidates. So `v and not big` takes constant time.
#pragma once

#include "graph/game.hpp"
#include "language/tokens.hpp"

namespace haven::language {

struct SetExpression {
  enum class Kind : std::uint8_t { vertex, label, initial, owner, complement, all_of, any_of };

  Kind kind = Kind::any_of;
  /// The vertex, the label or the player.
  std::uint32_t index = 0;
  std::vector<SetExpression> operands = {};
};

class VertexSets {
 public:
  /// Keeps references to both arguments. The game's labels and initial vertices may grow meanwhile.
  VertexSets(Tokens& tokens, const graph::Game& game) : tokens_(tokens), game_(game) {}

  /// With `takes_commas`, a comma means "or"; otherwise it ends the set.
  SetExpression read(bool takes_commas = true);
  /// A label, a vertex, or one of `true`, `false`, `player0`, `player1` and `init`.
  SetExpression read_name();

  /// In ascending order.
  std::vector<graph::Vertex> members(const SetExpression& set);
  graph::VertexSet as_bits(const SetExpression& set);

  /// Reports `name` as neither a vertex nor a label.
  [[noreturn]] void fail_unknown_name(const Token& name) const;

 private:
  using List = std::vector<graph::Vertex>;

  SetExpression read_intersection();
  SetExpression read_operand();

  /// The members of `set` among the sorted `candidates`; a null pointer stands for all vertices.
  List select(const SetExpression& set, const List* candidates);
  List select_named(std::uint32_t group, const List* candidates);
  List select_in_all(const std::vector<SetExpression>& sets, const List* candidates);
  List select_in_any(const std::vector<const SetExpression*>& sets, const List* candidates);
  [[nodiscard]] List copy_of(const List* candidates) const;
  /// An upper bound.
  [[nodiscard]] std::size_t size_of(const SetExpression& set) const;
  void index_new_members();

  Tokens& tokens_;
  const graph::Game& game_;
  /// Group 0 is the initial vertices, and the labels follow. Each group's members, in any order.
  std::vector<List> groups_;
  /// The same as pairs of a group and a vertex.
  PairNumbering memberships_;
  std::size_t indexed_entries_ = 0;
  std::size_t indexed_initial_ = 0;
  /// Whether a group has been named. Until then none is indexed.
  bool needs_groups_ = false;
};

}  // namespace haven::language
