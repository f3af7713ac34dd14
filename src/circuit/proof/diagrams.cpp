#include "circuit/proof/diagrams.hpp"

#include <fmt/core.h>

namespace haven::circuit {
namespace {

/// There are too few nodes for an edge to have one of these codes, so they tell the operations apart.
constexpr std::size_t max_branches = std::size_t{1} << 30U;
constexpr std::uint32_t quantifying = ~std::uint32_t{0};
constexpr std::uint32_t substituting = quantifying - 1;
/// Less the level that is replaced.
constexpr std::uint32_t replacing = substituting - 1;

constexpr std::size_t first_table_size = 1024;
constexpr std::size_t slots_per_memo = 2;

std::size_t hash_of_three(std::uint64_t first, std::uint64_t second, std::uint64_t third) {
  const std::uint64_t mixed = (((first << 32U) | second) * 0x9E3779B97F4A7C15ULL) + third;
  return ((mixed ^ (mixed >> 32U)) * 0xBF58476D1CE4E5B9ULL) >> 32U;
}

}  // namespace

Diagrams::Diagrams(const std::vector<std::uint32_t>& order, std::size_t first_argument, Budget& budget)
    : budget_(budget), order_(order), first_argument_(first_argument) {
  if (order.size() > max_variables) {
    throw GaveUp(
        fmt::format("the checker takes at most {} bits, and this game has {}", max_variables, order.size()));
  }
  for (std::uint32_t level = 0; level < order.size(); ++level) levels_[order[level]] = level;
  nodes_.push_back({static_cast<std::uint32_t>(order.size()), never, never});
  rebuild_table(first_table_size);
}

Node& Diagrams::slot_for(const Branch& branch) {
  const std::size_t mask = table_.size() - 1;
  std::size_t at = hash_of_three(branch.low.code, branch.high.code, branch.level) & mask;
  while (table_[at] != 0 && nodes_[table_[at]] != branch) at = (at + 1) & mask;
  return table_[at];
}

Diagrams::Memo& Diagrams::memo_for(const Call& call) {
  return memos_[hash_of_three(call.first, call.second, call.third) & (memos_.size() - 1)];
}

void Diagrams::rebuild_table(std::size_t size) {
  table_.assign(size, 0);
  for (Node node = 1; node < nodes_.size(); ++node) slot_for(nodes_[node]) = node;
  for (const Memo& memo : std::exchange(memos_, BigVector<Memo>(size / slots_per_memo))) {
    memo_for(memo.call) = memo;
  }
}

void Diagrams::tidy() {
  constexpr std::size_t least_freed = 1'000'000;
  if (nodes_.size() - kept_ < std::max(least_freed, kept_)) return;
  nodes_.resize(kept_);
  memos_.clear();
  rebuild_table(table_.size());
}

Diagrams::Edge Diagrams::make(std::uint32_t level, Edge low, Edge high) {
  budget_.poll(8);
  if (low == high) return low;
  const bool flip = low.is_negated();
  const Branch branch = {level, low.negated_if(flip), high.negated_if(flip)};
  if (2 * nodes_.size() >= table_.size()) {
    if (nodes_.size() >= max_branches) throw Stopped(Limit::memory);
    rebuild_table(2 * table_.size());
  }
  Node& slot = slot_for(branch);
  if (slot == 0) {
    slot = static_cast<Node>(nodes_.size());
    nodes_.push_back(branch);
  }
  return Edge{2 * slot}.negated_if(flip);
}

Diagrams::Edge Diagrams::cofactor(Edge edge, std::uint32_t level, bool value) const {
  const Branch& branch = nodes_[edge.node()];
  return branch.level == level ? (value ? branch.high : branch.low).negated_if(edge.is_negated()) : edge;
}

Diagrams::Edge Diagrams::choose(Edge condition, Edge then, Edge otherwise) {
  if (condition.is_negated()) {
    condition = !condition;
    std::swap(then, otherwise);
  }
  if (condition == never) return otherwise;
  if (then.node() == condition.node()) then = constant(then == condition);
  if (otherwise.node() == condition.node()) otherwise = constant(otherwise != condition);
  if (then == otherwise) return then;
  if (then.node() == 0 && otherwise.node() == 0) return condition.negated_if(then == never);
  const Call call = {condition.code, then.code, otherwise.code};
  if (const Memo& memo = memo_for(call); memo.call == call) return memo.result;
  const std::uint32_t level = std::min({level_of(condition), level_of(then), level_of(otherwise)});
  const auto side = [&](bool value) {
    return choose(cofactor(condition, level, value), cofactor(then, level, value),
                  cofactor(otherwise, level, value));
  };
  const Edge low = side(false);
  const Edge result = make(level, low, side(true));
  memo_for(call) = {call, result};
  return result;
}

Diagrams::Edge Diagrams::both_for_some_arguments(Edge left, Edge right) {
  if (right < left) std::swap(left, right);
  if (left == never || left == !right) return never;
  if (right == always) return always;
  const Call call = {left.code, right.code, quantifying};
  if (const Memo& memo = memo_for(call); memo.call == call) return memo.result;
  budget_.poll(8);
  const std::uint32_t level = std::min(level_of(left), level_of(right));
  const auto side = [&](bool value) {
    return both_for_some_arguments(cofactor(left, level, value), cofactor(right, level, value));
  };
  Edge result = side(false);
  if (order_[level] < first_argument_) {
    result = make(level, result, side(true));
  } else if (result != always) {
    result = either(result, side(true));
  }
  memo_for(call) = {call, result};
  return result;
}

std::uint32_t Diagrams::add_substitution(const Edges& functions) {
  Edges by_level;
  for (const std::uint32_t index : order_) {
    by_level.push_back(index < functions.size() ? functions[index] : variable(index));
  }
  while (!by_level.empty() && by_level.back() == variable(order_[by_level.size() - 1])) by_level.pop_back();
  substitutions_.push_back(std::move(by_level));
  return static_cast<std::uint32_t>(substitutions_.size() - 1);
}

Diagrams::Edge Diagrams::substitute(Edge function, std::uint32_t substitution) {
  const Branch branch = nodes_[function.node()];
  if (branch.level >= substitutions_[substitution].size()) return function;
  const Call call = {function.node(), substitution, substituting};
  if (const Memo& memo = memo_for(call); memo.call == call)
    return memo.result.negated_if(function.is_negated());
  budget_.poll(8);
  const Edge condition = substitutions_[substitution][branch.level];
  const Edge low = condition == always ? never : substitute(branch.low, substitution);
  const Edge high = condition == never ? never : substitute(branch.high, substitution);
  const Edge result = choose(condition, high, low);
  memo_for(call) = {call, result};
  return result.negated_if(function.is_negated());
}

Diagrams::Edge Diagrams::replace_at(Edge function, std::uint32_t replaced, Edge replacement) {
  if (level_of(function) > replaced) return function;
  if (function.is_negated()) return !replace_at(!function, replaced, replacement);
  if (level_of(function) == replaced)
    return choose(replacement, cofactor(function, replaced, true), cofactor(function, replaced, false));
  const Call call = {function.code, replacement.code, replacing - replaced};
  if (const Memo& memo = memo_for(call); memo.call == call) return memo.result;
  const std::uint32_t level = std::min(level_of(function), level_of(replacement));
  const auto side = [&](bool value) {
    return replace_at(cofactor(function, level, value), replaced, cofactor(replacement, level, value));
  };
  const Edge low = side(false);
  const Edge result = make(level, low, side(true));
  memo_for(call) = {call, result};
  return result;
}

Bits Diagrams::example(Edge function) const {
  Bits values(first_argument_, false);
  while (function.node() != 0) {
    const std::uint32_t level = level_of(function);
    const bool value = cofactor(function, level, false) == never;
    values[order_[level]] = value;
    function = cofactor(function, level, value);
  }
  return values;
}

}  // namespace haven::circuit
