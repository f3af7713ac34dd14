// Reads the μ-calculus and CTL into a graph::Formula, whose nodes are the positions of the model-checking
// game: at each, one player chooses the next. That form has no negation. A subformula is negated by De
// Morgan's laws: the other player chooses at each of its nodes, and least and greatest fixpoints change
// places. The nodes of a subformula are consecutive, so this is one pass over a range. It is sound if each
// variable is negated an even number of times within its fixpoint, which is checked. CTL operators and
// regular expressions are written out as least fixpoints, and their universal forms as the negations of
// those.
#include "language/formula_reader.hpp"

#include <fmt/core.h>

#include "base/hints.hpp"
#include "base/text.hpp"
#include "language/objective_syntax.hpp"
#include "language/vertex_sets.hpp"

namespace haven::language {
namespace {

using Node = graph::Formula::Node;
using Index = std::size_t;
using enum Node::Type;

class FormulaReader {
 public:
  FormulaReader(Tokens tokens, const graph::Game& game)
      : tokens_(std::move(tokens)), game_(game), sets_(tokens_, game) {}

  graph::Formula read() && {
    const Index root = read_implication();
    if (!tokens_.at_end()) tokens_.unexpected("an operator or the end of the formula");
    return {std::move(nodes_), root};
  }

 private:
  struct Variable {
    std::string_view name;
    Index binder;
  };
  struct Occurrence {
    Token token;
    Index node;
    Index binder;
    bool is_negated = false;
  };
  /// A regular expression over actions. What must hold after it becomes a child of `exit`.
  struct Path {
    Index entry;
    Index exit;
  };

  Index add(Node node) {
    tokens_.budget().poll(1 + node.members.size());
    nodes_.push_back(std::move(node));
    return nodes_.size() - 1;
  }
  Index either(std::vector<Index> children) { return add({junction, 0, std::move(children)}); }
  Index both(std::vector<Index> children) { return add({junction, 1, std::move(children)}); }
  Index least_fixpoint() { return add({fixpoint, 0, {}, {}, 1}); }
  [[nodiscard]] std::vector<bool> actions(bool all) const {
    return std::vector<bool>(game_.actions.names.size() + 1, all);
  }
  Index next(graph::Player chooser, Index child) { return add({modality, chooser, {child}, actions(true)}); }
  void link(Index from, Index to) { nodes_[from].children.push_back(to); }

  void negate_from(Index first) {
    tokens_.budget().poll(nodes_.size() - first + occurrences_.size());
    for (Node& node : std::span(nodes_).subspan(first)) {
      node.chooser = graph::opponent(node.chooser);
      if (node.type == fixpoint) node.priority ^= 1U;
    }
    for (Occurrence& occurrence : occurrences_) {
      if (occurrence.node >= first && occurrence.binder < first) {
        occurrence.is_negated = !occurrence.is_negated;
      }
    }
  }

  template <class Read>
  Index negated(Read read) {
    const Index first = nodes_.size();
    const Index result = tokens_.nested(read);
    negate_from(first);
    return result;
  }

  bool skip_any(std::initializer_list<std::string_view> spellings) {
    return std::ranges::any_of(spellings, [&](std::string_view word) { return tokens_.skip(word); });
  }

  Index read_implication() {
    const Index first = nodes_.size();
    const Index left = read_disjunction();
    if (!skip_any({"->", "=>", "implies"})) return left;
    negate_from(first);
    return either({left, tokens_.nested([&] { return read_implication(); })});
  }

  Index read_disjunction() {
    std::vector<Index> parts = {read_conjunction()};
    while (skip_any({"or", "||", "|"})) parts.push_back(read_conjunction());
    return parts.size() == 1 ? parts[0] : either(parts);
  }

  Index read_conjunction() {
    std::vector<Index> parts = {read_unary()};
    while (skip_any({"and", "&&", "&"})) parts.push_back(read_unary());
    return parts.size() == 1 ? parts[0] : both(parts);
  }

  Index read_unary() {
    const auto operand = [&] { return tokens_.nested([&] { return read_unary(); }); };
    const auto negated_operand = [&] { return negated([&] { return read_unary(); }); };
    const auto eventually = [&](graph::Player chooser, Index goal) { return until(chooser, both({}), goal); };
    if (skip_any({"not", "!"})) return negated_operand();
    if (tokens_.skip("<")) return read_diamond(">", operand);
    if (tokens_.skip("[")) return negated([&] { return read_diamond("]", negated_operand); });
    if (tokens_.skip("mu")) return read_binder(1);
    if (tokens_.skip("nu")) return read_binder(0);
    if (tokens_.skip("EX")) return next(0, operand());
    if (tokens_.skip("AX")) return next(1, operand());
    if (tokens_.skip("EF")) return eventually(0, operand());
    if (tokens_.skip("AF")) return eventually(1, operand());
    if (tokens_.skip("EG")) return negated([&] { return eventually(1, negated_operand()); });
    if (tokens_.skip("AG")) return negated([&] { return eventually(0, negated_operand()); });
    if ((tokens_.at("E") || tokens_.at("A")) && (is(tokens_.second(), "[") || is(tokens_.second(), "("))) {
      return read_until();
    }
    if (!tokens_.skip("(")) return read_atom();
    const Index inner = tokens_.nested([&] { return read_implication(); });
    tokens_.expect(")");
    return inner;
  }

  Index read_atom() {
    const Token name = tokens_.peek();
    const auto variable = std::ranges::find_if(scope_.rbegin(), scope_.rend(),
                                               [&](const Variable& bound) { return is(name, bound.name); });
    if (variable != scope_.rend()) {
      occurrences_.push_back({tokens_.take(), either({variable->binder}), variable->binder});
      return occurrences_.back().node;
    }
    if (!is_label(name)) tokens_.unexpected("a formula");
    graph::VertexSet members(game_.arena.size(), false);
    if (is(name, "priority") && is(tokens_.second(), "(")) {
      read_priority_test(members);
    } else {
      members = sets_.as_bits(sets_.read_name());
    }
    return add({set, 0, {}, std::move(members)});
  }

  void read_priority_test(graph::VertexSet& members) {
    const Token keyword = tokens_.take();
    tokens_.take();
    const std::uint32_t wanted = read_priority(tokens_);
    tokens_.expect(")");
    const auto* parity = game_.objective ? std::get_if<graph::Parity>(&*game_.objective) : nullptr;
    if (game_.written_priorities.empty() && parity == nullptr) {
      tokens_.fail(keyword, "this graph has no priorities");
    }
    for (graph::Vertex vertex = 0; vertex < members.size(); ++vertex) {
      members[vertex] = wanted == (parity != nullptr && game_.written_priorities.empty()
                                       ? parity->priorities[vertex]
                                       : game_.written_priorities[vertex]);
    }
  }

  /// Reads `mu` (parity 1) or `nu` (parity 0). Its priority is above all those within it, as the outermost
  /// fixpoint that recurs decides a play. The fixpoints made for `*` and for CTL operators can all keep the
  /// lowest priorities: a cycle that passes both a least and a greatest one also passes a `mu` or a `nu`.
  Index read_binder(std::uint32_t parity) {
    const Token name = tokens_.expect_name("the name of a variable");
    tokens_.expect(".");
    const Index binder = least_fixpoint();
    scope_.push_back({name.text, binder});
    link(binder, tokens_.nested([&] { return read_implication(); }));
    scope_.pop_back();
    for (const Occurrence& occurrence : occurrences_) {
      if (occurrence.binder != binder || !occurrence.is_negated) continue;
      tokens_.fail(
          occurrence.token,
          fmt::format("{} is negated within its fixpoint, which then need not exist", quote(name.text)));
    }
    const std::uint32_t highest =
        std::ranges::max(std::span(nodes_).subspan(binder), {}, &Node::priority).priority;
    nodes_[binder].priority = (highest | 1U) + 1 + parity;
    return binder;
  }

  Index read_until() {
    const graph::Player chooser = is(tokens_.take(), "A") ? 1 : 0;
    const std::string_view close = is(tokens_.take(), "[") ? "]" : ")";
    const Index meanwhile = tokens_.nested([&] { return read_implication(); });
    tokens_.expect("U");
    const Index goal = tokens_.nested([&] { return read_implication(); });
    tokens_.expect(close);
    return until(chooser, meanwhile, goal);
  }

  /// A path may end in a dead end, so "on all paths" must ask for a successor.
  Index until(graph::Player chooser, Index meanwhile, Index goal) {
    const Index binder = least_fixpoint();
    std::vector<Index> goes_on = {meanwhile, next(chooser, binder)};
    if (chooser == 1) goes_on.push_back(next(0, both({})));
    link(binder, goal);
    link(binder, both(goes_on));
    return binder;
  }

  template <class ReadOperand>
  Index read_diamond(std::string_view close, ReadOperand read_operand) {
    const Path path = tokens_.at(close) ? step(actions(true)) : read_choice();
    tokens_.expect(close);
    link(path.exit, read_operand());
    return path.entry;
  }

  Path step(std::vector<bool> allowed) {
    const Index exit = either({});
    return {add({modality, 0, {exit}, std::move(allowed)}), exit};
  }

  Path read_choice() {
    Path path = read_sequence();
    while (tokens_.skip("|") || tokens_.skip_symbol("or")) {
      const Path other = read_sequence();
      link(other.exit, path.exit = exit_after(path));
      path.entry = either({path.entry, other.entry});
    }
    return path;
  }

  /// A new node after the path's exit, into which other paths may lead too.
  Index exit_after(const Path& path) {
    const Index exit = either({});
    link(path.exit, exit);
    return exit;
  }

  Path read_sequence() {
    Path path = read_repetition();
    while (tokens_.skip(".") || is_label(tokens_.peek()) || tokens_.at_any({"(", "!", "not"})) {
      const Path rest = read_repetition();
      link(std::exchange(path.exit, rest.exit), rest.entry);
    }
    return path;
  }

  Path read_repetition() {
    Path path = read_action();
    while (tokens_.at("*") || tokens_.at("+") || tokens_.at("?")) {
      const Token operation = tokens_.take();
      const Index exit = exit_after(path);
      if (!is(operation, "?")) {
        const Index again = least_fixpoint();
        link(again, path.entry);
        link(path.exit, again);
      }
      path = {is(operation, "+") ? path.entry : either({exit, path.entry}), exit};
    }
    return path;
  }

  Path read_action() {
    if (tokens_.skip("(")) {
      const Path inner = tokens_.nested([&] { return read_choice(); });
      tokens_.expect(")");
      return inner;
    }
    if (tokens_.skip("true")) return step(actions(true));
    const bool is_negated = skip_any({"not", "!"});
    const Token name = tokens_.expect_label("an action");
    const auto action = game_.actions.names.find(name.text);
    if (!action) {
      tokens_.fail(name, fmt::format("no edge has the action {}", quote(name.text)),
                   did_you_mean(name.text, game_.actions.names.all()));
    }
    std::vector<bool> allowed = actions(is_negated);
    allowed[*action] = !is_negated;
    return step(std::move(allowed));
  }

  Tokens tokens_;
  const graph::Game& game_;
  VertexSets sets_;
  std::vector<Node> nodes_;
  std::vector<Variable> scope_;
  std::vector<Occurrence> occurrences_;
};

}  // namespace

graph::Formula read_formula(const Source& source, const graph::Game& game, Budget& budget) {
  const auto read = [&](const SymbolRules& rules) {
    return FormulaReader({source, rules, budget}, game).read();
  };
  const auto protect_names = [&](SymbolRules& rules) {
    for (const Names* names : {&game.labels.names, &game.actions.names}) {
      for (std::size_t index = 0; index < names->size(); ++index) rules.protect((*names)[index]);
    }
    if (game.names.are_numbers()) return;
    for (graph::Vertex vertex = 0; vertex < game.arena.size(); ++vertex) rules.protect(game.names[vertex]);
  };
  try {
    return read_either_way(source.text(), read, protect_names);
  } catch (const InputError& error) {
    throw with_hint_for_slips(error, source, hv_comments);
  }
}

}  // namespace haven::language
