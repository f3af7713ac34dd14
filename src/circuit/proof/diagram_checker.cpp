// A step has to avoid each part of the error, and to end in each part of the winning set. Those demands are
// checked one by one, except that demands which read the same open control need one value for it.
#include "circuit/proof/diagram_checker.hpp"

#include "circuit/proof/diagrams.hpp"

namespace haven::circuit {
namespace {

Signals sets_of(const Certificate& certificate) {
  Signals sets = {certificate.winning_set};
  for (const Layer& layer : certificate.layers) sets.push_back(layer.states);
  return sets;
}

/// Substituting all next-state functions at once can make far more nodes than the result has. So a few
/// latches, those whose functions read the most leaves, first get a stand-in, which is then replaced on its
/// own.
std::vector<std::size_t> latches_with_stand_ins(const Game& game, const Certificate& certificate,
                                                Budget& budget) {
  constexpr std::size_t most_stand_ins = 32;
  constexpr std::size_t least_leaves = 3;
  std::vector<std::pair<std::size_t, std::size_t>> by_width;
  for (const std::size_t latch : support(certificate.logic, sets_of(certificate))) {
    budget.poll(game.aig.size() / 16);
    const std::size_t width = support(game.aig, {&game.next[latch], 1}).size();
    if (width >= least_leaves) by_width.emplace_back(width, latch);
  }
  std::ranges::sort(by_width);
  std::vector<std::size_t> latches;
  for (const auto& [width, latch] : std::span(by_width).last(std::min(by_width.size(), most_stand_ins))) {
    latches.push_back(latch);
  }
  return latches;
}

class DiagramChecker {
 public:
  DiagramChecker(const Game& game, const Certificate& certificate, Budget& budget)
      : game_(game),
        certificate_(certificate),
        logic_(certificate.logic),
        replaced_later_(latches_with_stand_ins(game, certificate, budget)),
        diagrams_(order_with_stand_ins(), game.first_control(), budget),
        budget_(budget) {
    Copier copy(game.aig, logic_, leaves_with_controls(certificate));
    initial_ = copy(game.initial);
    next_ = copy(game.next);
    safe_parts_ = conjuncts(logic_, !copy(game.error));
    set_parts_ = conjuncts(logic_, certificate.winning_set);
    edges_.resize(logic_.size());
    edges_[0] = never;
    Diagrams::Edges next(game.latches(), never);
    for (const std::size_t latch : support(logic_, sets_of(certificate))) next[latch] = edge_of(next_[latch]);
    for (const std::size_t latch : replaced_later_) next[latch] = diagrams_.variable(stand_in(latch));
    step_ = diagrams_.add_substitution(next);
  }

  std::vector<bool> confirm() {
    Edge safe = always;
    for (const Signal part : safe_parts_) safe = diagrams_.both(safe, edge_of(part));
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
    for (const Signal part : set_parts_) inside = diagrams_.both(inside, edge_of(part));
    if (const Edge left_out = diagrams_.both(edge_of(initial_), !inside); left_out != never)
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
      steps = diagrams_.replace(steps, stand_in(latch), edge_of(next_[latch]));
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
      } else if (!logic_.is_gate(node)) {
        edges_[node] = diagrams_.variable(node - 1);
      } else if (const auto [left, right] = logic_.operands(node);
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
      budget_.poll(logic_.size() + groups.size());
      std::ranges::copy_if(support(logic_, roots), std::back_inserter(all.controls),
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
    for (const Signal part : safe_parts_) add({{part}, {}, {}}, {part});
    for (const Signal part : set_parts_) {
      Signals functions;
      for (const std::size_t latch : support(logic_, {&part, 1})) functions.push_back(next_[latch]);
      add({{}, {part}, {}}, functions);
    }
    return groups;
  }

  const Game& game_;
  const Certificate& certificate_;
  /// The certificate's, and the game's with the controls' functions put in.
  Aig logic_;
  std::vector<std::size_t> replaced_later_;
  Diagrams diagrams_;
  Budget& budget_;
  std::uint32_t step_ = 0;
  Signal initial_;
  Signals next_;
  Signals safe_parts_;
  Signals set_parts_;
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
