#include "language/vertex_sets.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/text.hpp"

namespace haven::language {

using graph::Vertex;

SetExpression VertexSets::read(bool takes_commas) {
  SetExpression any = {SetExpression::Kind::any_of};
  for (bool more = true; more; more = tokens_.skip("or") || (takes_commas && tokens_.skip(","))) {
    any.operands.push_back(read_intersection());
  }
  return any.operands.size() == 1 ? std::move(any.operands[0]) : std::move(any);
}

SetExpression VertexSets::read_intersection() {
  SetExpression first = read_operand();
  if (!tokens_.at("and")) return first;
  SetExpression all = {SetExpression::Kind::all_of};
  all.operands.push_back(std::move(first));
  while (tokens_.skip("and")) all.operands.push_back(read_operand());
  return all;
}

SetExpression VertexSets::read_operand() {
  if (tokens_.skip("not")) {
    SetExpression complement = {SetExpression::Kind::complement};
    complement.operands.push_back(tokens_.nested([&] { return read_operand(); }));
    return complement;
  }
  if (!tokens_.at_any({"(", "{"})) return read_name();
  const std::string_view close = is(tokens_.take(), "(") ? ")" : "}";
  SetExpression inner = tokens_.at(close) ? SetExpression() : tokens_.nested([&] { return read(); });
  tokens_.expect(close);
  return inner;
}

SetExpression VertexSets::read_name() {
  using Kind = SetExpression::Kind;
  const Token name = tokens_.peek();
  const auto label = game_.labels.names.find(name.text);
  const auto vertex = game_.names.find(name.text);
  const bool starts_next_statement =
      name.starts_line && name.offset > 0 && !label && !vertex && is_statement_keyword(name);
  if (!is_label(name) || starts_next_statement) tokens_.unexpected("a vertex or a label");
  tokens_.take();
  // A PGSolver file can have both the vertex 7 and the label "7".
  if (vertex && (!label || name.type == Token::Type::number)) return {Kind::vertex, *vertex};
  if (label || is(name, "init")) {
    needs_groups_ = true;
    return label ? SetExpression{Kind::label, *label} : SetExpression{Kind::initial};
  }
  if (is(name, "player0") || is(name, "player1")) return {Kind::owner, is(name, "player1") ? 1U : 0U};
  if (!is(name, "true") && !is(name, "false")) fail_unknown_name(name);
  return {is(name, "true") ? Kind::all_of : Kind::any_of};
}

std::vector<Vertex> VertexSets::members(const SetExpression& set) {
  if (needs_groups_) index_new_members();
  return select(set, nullptr);
}

graph::VertexSet VertexSets::as_bits(const SetExpression& set) {
  tokens_.budget().poll(game_.arena.size());
  graph::VertexSet bits(game_.arena.size(), false);
  for (const Vertex vertex : members(set)) bits[vertex] = true;
  return bits;
}

void VertexSets::index_new_members() {
  groups_.resize(1 + game_.labels.names.size());
  const auto add = [&](std::uint32_t group, Vertex vertex) {
    tokens_.budget().poll();
    if (memberships_.insert(group, vertex).is_new) groups_[group].push_back(vertex);
  };
  for (; indexed_initial_ < game_.initial.size(); ++indexed_initial_) add(0, game_.initial[indexed_initial_]);
  for (; indexed_entries_ < game_.labels.entries.size(); ++indexed_entries_) {
    const graph::Labels::Entry& entry = game_.labels.entries[indexed_entries_];
    add(1 + entry.label, entry.vertex);
  }
}

VertexSets::List VertexSets::select(const SetExpression& set, const List* candidates) {
  using enum SetExpression::Kind;
  switch (set.kind) {
    case vertex:
      return candidates == nullptr || std::ranges::binary_search(*candidates, set.index) ? List{set.index}
                                                                                         : List();
    case label: return select_named(1 + set.index, candidates);
    case initial: return select_named(0, candidates);
    case owner: {
      List owned = copy_of(candidates);
      std::erase_if(owned, [&](Vertex any) { return (game_.arena.owner(any) == 1) != (set.index == 1); });
      return owned;
    }
    case complement: {
      List rest;
      std::ranges::set_difference(copy_of(candidates), select(set.operands[0], candidates),
                                  std::back_inserter(rest));
      return rest;
    }
    case all_of: return select_in_all(set.operands, candidates);
    case any_of: break;
  }
  std::vector<const SetExpression*> operands;
  operands.reserve(set.operands.size());
  for (const SetExpression& operand : set.operands) operands.push_back(&operand);
  return select_in_any(operands, candidates);
}

// Goes through the shorter of the two lists.
VertexSets::List VertexSets::select_named(std::uint32_t group, const List* candidates) {
  if (candidates != nullptr && candidates->size() < groups_[group].size()) {
    List found = copy_of(candidates);
    std::erase_if(found, [&](Vertex vertex) { return !memberships_.find(group, vertex); });
    return found;
  }
  List found = copy_of(&groups_[group]);
  if (candidates != nullptr) {
    std::erase_if(found, [&](Vertex vertex) { return !std::ranges::binary_search(*candidates, vertex); });
  }
  std::ranges::sort(found);
  return found;
}

// The complements are taken away together, as `not a and not b and ...` would else pass over the graph for
// each of them.
VertexSets::List VertexSets::select_in_all(const std::vector<SetExpression>& sets, const List* candidates) {
  std::vector<std::pair<std::size_t, const SetExpression*>> required;
  std::vector<const SetExpression*> excluded;
  for (const SetExpression& set : sets) {
    if (set.kind == SetExpression::Kind::complement) {
      excluded.push_back(set.operands.data());
    } else {
      required.emplace_back(size_of(set), &set);
    }
  }
  std::ranges::sort(required);
  List kept = required.empty() ? copy_of(candidates) : select(*required[0].second, candidates);
  for (std::size_t i = 1; i < required.size(); ++i) kept = select(*required[i].second, &kept);
  List rest;
  std::ranges::set_difference(kept, select_in_any(excluded, &kept), std::back_inserter(rest));
  return rest;
}

VertexSets::List VertexSets::select_in_any(const std::vector<const SetExpression*>& sets,
                                           const List* candidates) {
  List found;
  const auto tidy = [&] {
    std::ranges::sort(found);
    found.erase(std::ranges::unique(found).begin(), found.end());
  };
  for (const SetExpression* set : sets) {
    std::ranges::copy(select(*set, candidates), std::back_inserter(found));
    if (found.size() > 2 * std::size_t{game_.arena.size()}) tidy();  // Keeps the memory linear in the graph.
  }
  tidy();
  return found;
}

VertexSets::List VertexSets::copy_of(const List* candidates) const {
  tokens_.budget().poll(candidates != nullptr ? candidates->size() : game_.arena.size());
  if (candidates != nullptr) return *candidates;
  List all(game_.arena.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

std::size_t VertexSets::size_of(const SetExpression& set) const {
  using enum SetExpression::Kind;
  if (set.kind == vertex) return 1;
  if (set.kind == label || set.kind == initial) return groups_[set.kind == label ? 1 + set.index : 0].size();
  if (set.kind == owner || set.kind == complement) return game_.arena.size();
  std::size_t size = set.kind == all_of ? game_.arena.size() : 0;
  for (const SetExpression& operand : set.operands) {
    size = set.kind == all_of ? std::min(size, size_of(operand)) : size + size_of(operand);
  }
  return size;
}

void VertexSets::fail_unknown_name(const Token& name) const {
  constexpr Vertex most_candidates = 10'000;
  std::vector<std::string> known = game_.labels.names.all();
  for (Vertex vertex = 0; vertex < std::min(game_.arena.size(), most_candidates); ++vertex) {
    known.push_back(game_.names[vertex]);
  }
  tokens_.fail(name, fmt::format("{} is not a vertex or a label", quote(name.text)),
               did_you_mean(name.text, known));
}

}  // namespace haven::language
