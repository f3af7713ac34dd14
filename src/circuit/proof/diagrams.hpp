// The checker's own binary decision diagrams (Brace, Rudell and Bryant, DAC 1990). They share nothing with
// the engines' BuDDy, and are as plain as can be: one order for good, and no counting of references.
#pragma once

#include <unordered_map>

#include "circuit/aig.hpp"

namespace haven::circuit {

class Diagrams {
 public:
  /// A node or its negation. Equal functions have equal edges, and `never` and `always` are the constants.
  using Edge = Signal;
  using Edges = std::vector<Edge>;

  /// The operations recurse once for each variable.
  static constexpr std::size_t max_variables = 20'000;

  /// `order` has the variables from the top down, none twice. Those from `first_argument` on are the
  /// arguments. Keeps a reference to `budget`. Throws GaveUp past `max_variables`.
  Diagrams(const std::vector<std::uint32_t>& order, std::size_t first_argument, Budget& budget);

  [[nodiscard]] bool has_variable(std::size_t index) const { return levels_.contains(index); }
  Edge variable(std::size_t index) { return make(levels_.at(index), never, always); }
  Edge choose(Edge condition, Edge then, Edge otherwise);
  Edge both(Edge left, Edge right) { return choose(left, right, never); }
  Edge either(Edge left, Edge right) { return choose(left, always, right); }
  /// Where some values of the arguments make both hold.
  Edge both_for_some_arguments(Edge left, Edge right);

  /// Returns the number of the substitution that puts each of `functions` in the place of the variable with
  /// its index.
  std::uint32_t add_substitution(const Edges& functions);
  Edge substitute(Edge function, std::uint32_t substitution);
  /// Puts `replacement` in the place of one variable.
  Edge replace(Edge function, std::size_t index, Edge replacement) {
    return replace_at(function, levels_.at(index), replacement);
  }

  /// Values at which the function holds. It must not be `never`, nor read an argument.
  [[nodiscard]] Bits example(Edge function) const;

  /// The edges made so far stay valid for good.
  void keep_all() { kept_ = nodes_.size(); }
  /// Frees the nodes made since `keep_all`, if they are many. Their edges must not be used again.
  void tidy();

 private:
  /// `low` is never negated.
  struct Branch {
    std::uint32_t level;
    Edge low;
    Edge high;
    bool operator==(const Branch&) const = default;
  };
  struct Call {
    std::uint32_t first = 0;
    std::uint32_t second = 0;
    std::uint32_t third = 0;
    bool operator==(const Call&) const = default;
  };
  struct Memo {
    Call call;
    Edge result;
  };

  [[nodiscard]] std::uint32_t level_of(Edge edge) const { return nodes_[edge.node()].level; }
  [[nodiscard]] Edge cofactor(Edge edge, std::uint32_t level, bool value) const;
  Edge replace_at(Edge function, std::uint32_t replaced, Edge replacement);
  Edge make(std::uint32_t level, Edge low, Edge high);
  Node& slot_for(const Branch& branch);
  Memo& memo_for(const Call& call);
  void rebuild_table(std::size_t size);

  Budget& budget_;
  std::vector<std::uint32_t> order_;
  std::unordered_map<std::size_t, std::uint32_t> levels_;
  std::size_t first_argument_;
  /// Each by level, down to the last variable that it changes.
  std::vector<Edges> substitutions_;
  BigVector<Branch> nodes_;
  std::size_t kept_ = 1;
  /// Open addressing; 0 is a free slot.
  BigVector<Node> table_;
  /// Results of earlier calls. A new one overwrites whatever is in its place.
  BigVector<Memo> memos_;
};

}  // namespace haven::circuit
