#include "circuit/cnf.hpp"

namespace haven::circuit {

using solvers::Literal;

Cnf::Cnf(const Aig& aig, Budget& budget) : aig_(aig), budget_(budget) {
  count_uses();
  literals_[0] = sat_.new_variables();
  sat_.add({-literals_[0]});
}

void Cnf::count_uses() {
  auto node = static_cast<Node>(literals_.size());
  literals_.resize(aig_.size(), 0);
  uses_.resize(aig_.size(), 0);
  for (; node < aig_.size(); ++node) {
    if (!aig_.is_gate(node)) continue;
    for (const Signal operand : aig_.operands(node)) {
      uses_[operand.node()] = uses_[operand.node()] == 0 ? 1 : 2;
    }
  }
}

Cnf::MergedGate Cnf::merged_gate(Node gate) const {
  const auto [left, right] = aig_.operands(gate);
  const auto is_fresh_gate = [&](Signal signal) {
    return aig_.is_gate(signal.node()) && literals_[signal.node()] == 0;
  };
  if (left.is_negated() && right.is_negated() && is_fresh_gate(left) && is_fresh_gate(right)) {
    const auto first = aig_.operands(left.node());
    const auto second = aig_.operands(right.node());
    for (std::size_t pair = 0; pair < 4; ++pair) {
      const std::size_t i = pair / 2;
      const std::size_t j = pair % 2;
      if (first.at(i) == !second.at(j)) return {{first.at(i), first.at(1 - i), second.at(1 - j)}, true};
    }
  }
  MergedGate merged;
  for (Signals pending = {left, right}; !pending.empty();) {
    const Signal operand = pending.back();
    pending.pop_back();
    const bool is_inner = !operand.is_negated() && is_fresh_gate(operand) && uses_[operand.node()] == 1;
    const auto inner = is_inner ? aig_.operands(operand.node()) : std::array{always, always};
    if (!is_inner || (inner[0].is_negated() && inner[1].is_negated() && is_fresh_gate(inner[0]) &&
                      is_fresh_gate(inner[1]))) {
      merged.operands.push_back(operand);
    } else {
      pending.insert(pending.end(), inner.begin(), inner.end());
    }
  }
  return merged;
}

void Cnf::define(Node gate, const MergedGate& merged) {
  const Literal output = literals_[gate] = sat_.new_variables();
  ++variables_;
  if (merged.is_choice) {
    const Literal condition = known(merged.operands[0]);
    for (const Literal sign : {1, -1}) {
      const Literal then = sign * known(merged.operands[1]);
      const Literal otherwise = sign * known(merged.operands[2]);
      sat_.add({-condition, then, sign * output});
      sat_.add({condition, otherwise, sign * output});
      if (then != -otherwise) sat_.add({then, otherwise, sign * output});  // Redundant, but propagates more.
    }
    return;
  }
  std::vector<Literal> all = {output};
  for (const Signal operand : merged.operands) {
    sat_.add({-output, known(operand)});
    all.push_back(-known(operand));
  }
  if (!merged.operands.empty()) sat_.add(all);
}

Literal Cnf::literal(Signal signal) {
  if (signal.node() >= literals_.size()) count_uses();
  if (known(signal) != 0) return known(signal);
  std::vector<std::pair<Node, std::optional<MergedGate>>> pending = {{signal.node(), std::nullopt}};
  while (!pending.empty()) {
    budget_.poll(16);
    auto [node, merged] = std::move(pending.back());
    pending.pop_back();
    if (literals_[node] != 0) continue;
    if (merged || !aig_.is_gate(node)) {
      define(node, merged.value_or(MergedGate()));
      continue;
    }
    const MergedGate found = merged_gate(node);
    pending.emplace_back(node, found);
    for (const Signal operand : found.operands) pending.emplace_back(operand.node(), std::nullopt);
  }
  return known(signal);
}

void Cnf::require_any(std::span<const Signal> signals) { require_any_if(0, signals); }

void Cnf::require_any_if(Literal activation, std::span<const Signal> signals) {
  std::vector<Literal> clause;
  if (activation != 0) clause.push_back(-activation);
  for (const Signal signal : signals) clause.push_back(literal(signal));
  sat_.add(clause);
}

std::optional<bool> Cnf::try_to_hold(std::span<const Signal> signals, int conflicts, Literal activation) {
  std::vector<Literal> assumptions;
  if (activation != 0) assumptions.push_back(activation);
  for (const Signal signal : signals) assumptions.push_back(literal(signal));
  const auto answer = sat_.solve_within(conflicts, assumptions, budget_);
  // A model assigns every variable, a refutation tends to touch few, and a query that is cut off has used all
  // its conflicts.
  constexpr std::size_t effort_per_query = 100;
  constexpr std::size_t refutations_per_model = 4;
  constexpr std::size_t conflicts_per_model = 16;
  effort_ += effort_per_query;
  if (answer) effort_ += *answer ? variables_ : variables_ / refutations_per_model;
  if (!answer) effort_ += variables_ * static_cast<std::size_t>(conflicts) / conflicts_per_model;
  return answer;
}

bool Cnf::can_hold(std::span<const Signal> signals, Literal activation) {
  return try_to_hold(signals, -1, activation) == true;
}

Bits Cnf::values(std::size_t first, std::size_t count) const {
  Bits bits(count, false);
  for (std::size_t index = 0; index < count; ++index) {
    const Literal variable = known(leaf(first + index));
    bits[index] = variable != 0 && sat_.holds(variable);
  }
  return bits;
}

Signals Cnf::needed(std::span<const Signal> signals) const {
  Signals core;
  for (const Signal signal : signals) {
    if (sat_.was_needed(known(signal))) core.push_back(signal);
  }
  return core;
}

Signals Cnf::shrink(Signals cube, const Signals& context, Literal activation) {
  const auto narrow_to = [&](const Signals& part) {
    Signals assumptions = context;
    assumptions.insert(assumptions.end(), part.begin(), part.end());
    if (can_hold(assumptions, activation)) return false;
    cube = needed(part);
    return true;
  };
  if (!narrow_to(Signals(cube))) throw std::logic_error("a cube to be shrunk can hold");
  const Signals candidates(cube.rbegin(), cube.rend());
  for (const Signal candidate : candidates) {
    Signals part = cube;
    if (std::erase(part, candidate) > 0) narrow_to(part);
  }
  return cube;
}

}  // namespace haven::circuit
