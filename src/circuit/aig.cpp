#include "circuit/aig.hpp"
#include <cassert>

namespace haven::circuit {
namespace {

constexpr Signal unknown = {~std::uint32_t{0}};
constexpr std::size_t max_nodes = std::size_t{1} << 30U;

}  // namespace

Signal Aig::both(Signal left, Signal right) {
  if (right < left) std::swap(left, right);
  assert(right.node() < size());
  if (left == never || left == !right) return never;
  if (left == always || left == right) return right;
  // Looking one gate deep finds most of the redundancy that substituting constants leaves.
  if (is_gate(right.node())) {
    const auto [first, second] = operands(right.node());
    if (left == !first || left == !second) return right.is_negated() ? left : never;
    if (!right.is_negated() && (left == first || left == second)) return right;
  }
  if (size() >= max_nodes) throw Stopped(Limit::memory);
  return leaf(leaves_ + gates_.insert(left.code, right.code).number);
}

// The operands are put in a normal form, so that a choice and its negation share their gates.
Signal Aig::choose(Signal condition, Signal then, Signal otherwise) {
  if (then == otherwise) return then;
  if (condition.is_negated()) {
    condition = !condition;
    std::swap(then, otherwise);
  }
  if (then == !otherwise && then.node() < condition.node()) {
    return choose(otherwise, !condition, condition);
  }
  if (then == always) return either(condition, otherwise);
  if (then == never) return both(!condition, otherwise);
  if (otherwise == always) return either(!condition, then);
  if (otherwise == never) return both(condition, then);
  const bool flip = then.is_negated();
  const Signal when_true = both(condition, then.negated_if(flip));
  return either(when_true, both(!condition, otherwise.negated_if(flip))).negated_if(flip);
}

Signal Aig::all_of(std::span<const Signal> signals) {
  Signal result = always;
  for (const Signal signal : signals) result = both(result, signal);
  return result;
}

Signal Aig::any_of(std::span<const Signal> signals) {
  Signal result = never;
  for (const Signal signal : signals) result = either(result, signal);
  return result;
}

Signals identity(const Aig& aig) {
  Signals leaves(aig.leaves());
  for (std::size_t index = 0; index < leaves.size(); ++index) leaves[index] = leaf(index);
  return leaves;
}

Signals constants(const Bits& values) {
  Signals signals(values.size());
  std::ranges::transform(values, signals.begin(), constant);
  return signals;
}

Copier::Copier(const Aig& from, Aig& to, std::span<const Signal> leaves) : from_(from), to_(to) {
  copies_.push_back(never);
  for (std::size_t index = 0; index < from.leaves(); ++index) {
    copies_.push_back(index < leaves.size() ? leaves[index] : leaf(index));
  }
}

Signal Copier::operator()(Signal signal) {
  if (copies_.size() <= signal.node()) copies_.resize(signal.node() + 1, unknown);
  const auto copy_of = [&](Signal original) {
    return copies_[original.node()].negated_if(original.is_negated());
  };
  const auto is_copied = [&](Signal original) { return copies_[original.node()] != unknown; };
  if (!is_copied(signal)) pending_ = {signal.node()};
  while (!pending_.empty()) {
    const auto [left, right] = from_.operands(pending_.back());
    if (!is_copied(left)) {
      pending_.push_back(left.node());
    } else if (copy_of(left) != never && !is_copied(right)) {
      pending_.push_back(right.node());
    } else {
      copies_[pending_.back()] = copy_of(left) == never ? never : to_.both(copy_of(left), copy_of(right));
      pending_.pop_back();
    }
  }
  return copy_of(signal);
}

Signals Copier::operator()(std::span<const Signal> signals) {
  Signals copies;
  copies.reserve(signals.size());
  for (const Signal signal : signals) copies.push_back((*this)(signal));
  return copies;
}

std::vector<Node> cone(const Aig& aig, std::span<const Signal> roots) {
  std::vector<Node> order;
  std::vector<bool> is_done(aig.size(), false);
  is_done[0] = true;
  std::vector<Node> pending;
  for (const Signal root : roots) {
    if (!is_done[root.node()]) pending.push_back(root.node());
    while (!pending.empty()) {
      const Node node = pending.back();
      const auto [left, right] = aig.is_gate(node) ? aig.operands(node) : std::array{never, never};
      if (!is_done[right.node()] || !is_done[left.node()]) {
        pending.push_back((is_done[right.node()] ? left : right).node());
        continue;
      }
      is_done[node] = true;
      order.push_back(node);
      pending.pop_back();
    }
  }
  return order;
}

std::vector<std::size_t> support(const Aig& aig, std::span<const Signal> roots) {
  std::vector<std::size_t> leaves;
  for (const Node node : cone(aig, roots)) {
    if (!aig.is_gate(node)) leaves.push_back(node - 1);
  }
  return leaves;
}

Signals conjuncts(const Aig& aig, Signal signal) {
  Signals found;
  std::vector<bool> is_seen(2 * aig.size(), false);
  for (Signals pending = {signal}; !pending.empty();) {
    const Signal next = pending.back();
    pending.pop_back();
    if (next == always || is_seen[next.code]) continue;
    is_seen[next.code] = true;
    if (next.is_negated() || !aig.is_gate(next.node())) {
      found.push_back(next);
    } else {
      for (const Signal operand : aig.operands(next.node())) pending.push_back(operand);
    }
  }
  return found;
}

Simulator::Simulator(const Aig& aig, std::span<const Signal> roots)
    : aig_(aig), gates_(cone(aig, roots)), values_(aig.size(), 0) {
  std::erase_if(gates_, [&](Node node) { return !aig.is_gate(node); });
}

void Simulator::set_all(std::size_t first, const Bits& values) {
  for (const bool value : values) set(first++, value ? ~Runs{0} : 0);
}

Bits Simulator::values(const Signals& signals, std::size_t run) const {
  Bits bits(signals.size());
  for (std::size_t index = 0; index < bits.size(); ++index) bits[index] = holds(signals[index], run);
  return bits;
}

void Simulator::run() {
  for (const Node gate : gates_) {
    const auto [left, right] = aig_.operands(gate);
    values_[gate] = (*this)[left] & (*this)[right];
  }
}

}  // namespace haven::circuit
