// A step has to avoid each part of the error, and to end in each part of the winning set. Those demands are
// checked one by one, except that demands which read the same open control need one value for it.
#include "circuit/proof/diagram_checker.hpp"

#include <set>

#include "circuit/proof/diagrams.hpp"

namespace haven::circuit {
namespace {

/// What may take each leaf's place in the steps from a set with these conjuncts: a constant, an earlier latch
/// that it equals or opposes throughout the set, or else itself. Circuits have many such latches.
Signals representatives(const Aig& logic, const Signals& parts) {
  const auto is_leaf = [&](Signal signal) { return signal.node() != 0 && !logic.is_gate(signal.node()); };
  const auto is_nand = [&](Signal signal) { return signal.is_negated() && logic.is_gate(signal.node()); };
  const auto operands = [&](Signal nand) {
    const auto [left, right] = logic.operands(nand.node());
    return std::pair(std::min(left, right), std::max(left, right));
  };
  Signals leaves = identity(logic);
  std::set<std::pair<Signal, Signal>> never_both;
  for (const Signal part : parts) {
    if (is_leaf(part)) leaves[leaf_index(part)] = constant(!part.is_negated());
    if (!is_nand(part)) continue;
    const auto [left, right] = operands(part);
    if (is_leaf(left) && is_leaf(right)) never_both.emplace(left, right);
    if (!is_nand(left) || !is_nand(right)) continue;
    // The other way to write an equivalence: both hold, or neither does.
    if (const auto [one, other] = operands(left);
        is_leaf(one) && is_leaf(other) && operands(right) == std::pair(!one, !other))
      never_both.insert({{one, !other}, {!one, other}});
  }
  for (const auto& [early, late] : never_both) {
    if (!never_both.contains({!early, !late})) continue;
    leaves[leaf_index(late)] = leaves[leaf_index(early)].negated_if(early.is_negated() == late.is_negated());
  }
  return leaves;
}

/// The game and the certificate in one graph. For a win, the step is that from the winning set, with the
/// controls' functions put in.
struct Combined {
  Combined(const Game& game, const Certificate& certificate) : logic(certificate.logic) {
    initial = Copier(game.aig, logic)(game.initial);
    Signals leaves = identity(logic);
    if (certificate.winner == 0) {
      targets = conjuncts(logic, certificate.winning_set);
      leaves = Copier(logic, logic, representatives(logic, targets))(leaves_with_controls(certificate));
    }
    Copier copy(game.aig, logic, leaves);
    next = copy(game.next);
    safe_parts = conjuncts(logic, !copy(game.error));
    Copier after_step(logic, logic, next);
    std::erase_if(targets, [&](Signal part) { return after_step(part) == always; });
    for (const Layer& layer : certificate.layers) targets.push_back(layer.states);
  }

  Aig logic;
  Signal initial;
  Signals next;
  Signals safe_parts;
  /// The sets that are looked at after a step: the layers, or the conjuncts of the winning set that a step
  /// does not plainly keep.
  Signals targets;
};

/// Substituting all next-state functions at once can make far more nodes than the result has. So a few
/// latches, those whose functions read the most leaves, first get a stand-in, which is replaced on its own.
std::vector<std::size_t> latches_with_stand_ins(const Combined& combined, Budget& budget) {
  constexpr std::size_t most_stand_ins = 32;
  constexpr std::size_t least_leaves = 3;
  std::vector<std::pair<std::size_t, std::size_t>> by_width;
  for (const std::size_t latch : support(combined.logic, combined.targets)) {
    budget.poll(combined.logic.size() / 16);
    const std::size_t width = support(combined.logic, {&combined.next[latch], 1}).size();
    if (width >= least_leaves) by_width.emplace_back(width, latch);
  }
  std::ranges::sort(by_width);
  std::vector<std::size_t> latches;
  for (const auto& [width, latch] : std::span(by_width).last(std::min(by_width.size(), most_stand_ins))) {
    latches.push_back(latch);
  }
  return latches;
}

class DiagramChecker : Combined {
 public:
  DiagramChecker(const Game& game, const Certificate& certificate, Budget& budget)
      : Combined(game, certificate),
        game_(game),
        certificate_(certificate),
        replaced_later_(latches_with_stand_ins(*this, budget)),
        diagrams_(order_with_stand_ins(), game.first_control(), budget),
        budget_(budget),
        edges_(logic.size()) {
    edges_[0] = never;
    Diagrams::Edges functions(game.latches(), never);
    for (const std::size_t latch : support(logic, targets)) functions[latch] = edge_of(next[latch]);
    for (const std::size_t latch : replaced_later_) functions[latch] = diagrams_.variable(stand_in(latch));
    step_ = diagrams_.add_substitution(functions);
  }

  std::vector<bool> confirm() {
    Edge safe = always;
    for (const Signal part : safe_parts) safe = diagrams_.both(safe, edge_of(part));
    // `outside[k]` has the states that are in none of the first k layers.
    Diagrams::Edges outside = {always};
    for (const Layer& layer : certificate_.layers) {
      outside.push_back(diagrams_.both(outside.back(), !edge_of(layer.states)));
      for (const Signal input : layer.inputs) edge_of(input);
    }
    diagrams_.keep_all();
    std::vector<bool> confirmed;
    for (std::size_t index = 0; index < certificate_.layers.size(); ++index) {
      const Edge has_reply = diagrams_.both_for_some_arguments(safe, steps_into(outside[index]));
      Edge escapes = diagrams_.both(diagrams_.both(outside[index], !outside[index + 1]), has_reply);
      for (std::size_t input = 0; input < game_.inputs; ++input) {
        escapes = diagrams_.replace(escapes, game_.latches() + input,
                                    edge_of(certificate_.layers[index].inputs[input]));
      }
      confirmed.push_back(escapes == never);
      diagrams_.tidy();
    }
    return confirmed;
  }

  std::optional<Counterexample> refute() {
    Edge inside = always;
    for (const Signal part : conjuncts(logic, certificate_.winning_set))
      inside = diagrams_.both(inside, edge_of(part));
    if (const Edge left_out = diagrams_.both(edge_of(initial), !inside); left_out != never)
      return {{diagrams_.example(left_out), true}};
    for (const Demands& group : groups()) {
      Edge safe = always;
      Edge set = always;
      for (const Signal part : group.safe) safe = diagrams_.both(safe, edge_of(part));
      for (const Signal part : group.set) set = diagrams_.both(set, edge_of(part));
      const Edge has_reply = diagrams_.both_for_some_arguments(safe, steps_into(set));
      if (const Edge unanswered = diagrams_.both(inside, !has_reply); unanswered != never)
        return {{diagrams_.example(unanswered)}};
    }
    return std::nullopt;
  }

 private:
  using Edge = Diagrams::Edge;

  struct Demands {
    Signals safe;
    Signals set;
    /// The open controls that they read, in order.
    std::vector<std::size_t> controls;
  };

  [[nodiscard]] std::uint32_t stand_in(std::size_t latch) const {
    return static_cast<std::uint32_t>(game_.aig.leaves() + latch);
  }

  [[nodiscard]] std::vector<std::uint32_t> order_with_stand_ins() const {
    std::vector<std::uint32_t> order = certificate_.order;
    for (const std::size_t latch : replaced_later_)
      order.insert(std::ranges::find(order, latch), stand_in(latch));
    return order;
  }

  Edge steps_into(Edge set) {
    Edge steps = diagrams_.substitute(set, step_);
    for (const std::size_t latch : replaced_later_)
      steps = diagrams_.replace(steps, stand_in(latch), edge_of(next[latch]));
    return steps;
  }

  Edge edge_of(Signal signal) {
    const auto known = [&](Signal one) {
      return edges_[one.node()].value_or(never).negated_if(one.is_negated());
    };
    for (std::vector pending = {signal.node()}; !pending.empty();) {
      const Node node = pending.back();
      if (edges_[node]) {
        pending.pop_back();
      } else if (!logic.is_gate(node)) {
        edges_[node] = diagrams_.variable(node - 1);
      } else if (const auto [left, right] = logic.operands(node);
                 !edges_[left.node()] || !edges_[right.node()]) {
        pending.insert(pending.end(), {left.node(), right.node()});
      } else {
        edges_[node] = diagrams_.both(known(left), known(right));
      }
    }
    return known(signal);
  }

  /// No two read the same open control.
  std::vector<Demands> groups() {
    std::vector<Demands> groups;
    const auto add = [&](Demands all, const Signals& roots) {
      budget_.poll(logic.size() + groups.size());
      std::ranges::copy_if(support(logic, roots), std::back_inserter(all.controls),
                           [&](std::size_t index) { return index >= game_.first_control(); });
      const std::vector<std::size_t> own = all.controls;
      std::erase_if(groups, [&](const Demands& other) {
        if (std::ranges::find_first_of(other.controls, own) == other.controls.end()) return false;
        all = {joined(other.safe, all.safe), joined(other.set, all.set),
               joined(other.controls, all.controls)};
        return true;
      });
      std::ranges::sort(all.controls);
      all.controls.erase(std::ranges::unique(all.controls).begin(), all.controls.end());
      groups.push_back(std::move(all));
    };
    for (const Signal part : safe_parts) add({{part}, {}, {}}, {part});
    for (const Signal part : targets) {
      Signals functions;
      for (const std::size_t latch : support(logic, {&part, 1})) functions.push_back(next[latch]);
      add({{}, {part}, {}}, functions);
    }
    return groups;
  }

  const Game& game_;
  const Certificate& certificate_;
  std::vector<std::size_t> replaced_later_;
  Diagrams diagrams_;
  Budget& budget_;
  std::uint32_t step_ = 0;
  /// By node.
  std::vector<std::optional<Edge>> edges_;
};

}  // namespace

std::optional<Counterexample> refute_by_diagrams(const Game& game, const Certificate& certificate,
                                                 Budget& budget) {
  return DiagramChecker(game, certificate, budget).refute();
}

std::vector<bool> confirm_by_diagrams(const Game& game, const Certificate& certificate, Budget& budget) {
  return DiagramChecker(game, certificate, budget).confirm();
}

}  // namespace haven::circuit
