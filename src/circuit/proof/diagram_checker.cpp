// A step has to avoid each part of the error, and to end in each part of the winning set. Those demands are
// checked one by one, except that demands which read the same open control need one value for it.
#include "circuit/proof/diagram_checker.hpp"

#include "circuit/proof/diagrams.hpp"

namespace haven::circuit {
namespace {

class DiagramChecker {
 public:
  DiagramChecker(const Game& game, const Certificate& certificate, Budget& budget)
      : game_(game),
        logic_(certificate.logic),
        diagrams_(certificate.order, game.first_control(), budget),
        budget_(budget) {
    Signals leaves = identity(logic_);
    for (std::size_t control = 0; control < game.controls(); ++control) {
      if (const auto function = certificate.controls[control])
        leaves[game.first_control() + control] = *function;
    }
    Copier copy(game.aig, logic_, leaves);
    initial_ = copy(game.initial);
    next_ = copy(game.next);
    safe_parts_ = conjuncts(logic_, !copy(game.error));
    set_parts_ = conjuncts(logic_, certificate.winning_set);
    edges_.resize(logic_.size());
    edges_[0] = never;
  }

  std::optional<Counterexample> refute() {
    Edge inside = always;
    for (const Signal part : set_parts_) inside = diagrams_.both(inside, edge_of(part));
    if (const Edge left_out = diagrams_.both(edge_of(initial_), !inside); left_out != never)
      return {{diagrams_.example(left_out), true}};
    Diagrams::Edges next(game_.latches(), never);
    for (const std::size_t latch : support(logic_, set_parts_)) next[latch] = edge_of(next_[latch]);
    const std::uint32_t step = diagrams_.add_substitution(next);
    for (const Demands& group : groups()) {
      Edge safe = always;
      Edge set = always;
      for (const Signal part : group.safe) safe = diagrams_.both(safe, edge_of(part));
      for (const Signal part : group.set) set = diagrams_.both(set, edge_of(part));
      const Edge has_reply = diagrams_.both_for_some_arguments(safe, diagrams_.substitute(set, step));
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
  /// The certificate's, and the game's with the controls' functions put in.
  Aig logic_;
  Diagrams diagrams_;
  Budget& budget_;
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

}  // namespace haven::circuit
