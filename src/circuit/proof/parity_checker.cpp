// The checker for parity games. Each condition becomes a set that has to be empty, as a decision diagram in
// the certificate's order.
//
// Give each state the index of the first layer that has it. The winner always moves into that layer's target,
// and the loser cannot help doing so, so she is never stuck. Suppose that a priority of his recurs at index
// k. The index cannot fall for ever, so again and again the play steps from some i <= k to an index of at
// least k. Layer i then closes a loop over k, and so has higher priorities, which favour her.
#include "circuit/proof/parity_checker.hpp"

#include <fmt/core.h>

#include "circuit/proof/diagrams.hpp"

namespace haven::circuit {
namespace {

class ParityChecker {
 public:
  ParityChecker(const ParityGame& game, const ParityCertificate& certificate, const StateText& text_of,
                Budget& budget)
      : game_(game),
        certificate_(certificate),
        text_of_(text_of),
        budget_(budget),
        diagrams_(certificate.layers.order, game.latches, budget) {
    load_game();
    load_layers();
    diagrams_.keep_all();
  }

  std::optional<std::string> find_flaw() {
    if (certificate_.winner == 0) {
      if (const Edge lacking = diagrams_.both(initial_, !layers_.back()); lacking != never) {
        return fmt::format("the last layer lacks the initial state {}", state_in(lacking));
      }
    } else if (diagrams_.both(initial_, layers_.back()) == never) {
      return "the last layer has no initial state";
    }
    // Going backwards, the loser's priorities are known for all layers that a loop spans.
    std::vector<std::int64_t> worst(layers_.size(), -1);
    for (std::size_t index = layers_.size() - 1; index > 0; --index) {
      diagrams_.tidy();
      const std::size_t target = certificate_.targets[index];
      const Edge fresh = diagrams_.both(layers_[index], !layers_[index - 1]);
      const auto flaw = [&](Edge states, const std::string& fault) {
        return fmt::format("the state {} of layer {} {}", state_in(states), index, fault);
      };
      if (const Edge bad = diagrams_.both(fresh, !has_priority_); bad != never) {
        return flaw(bad, "is outside the ranges, or has no valid priority");
      }
      if (const Edge bad = not_forced(fresh, layers_[target]); bad != never) {
        return flaw(bad, fmt::format("does not let player {} force layer {}", certificate_.winner, target));
      }
      const Edge unfavourable = diagrams_.both(fresh, priority_[0].negated_if(certificate_.winner == 1));
      if (unfavourable != never) worst[index] = extreme_priority(unfavourable, true).first;
      if (target < index || fresh == never) continue;
      if (unfavourable != never)
        return flaw(unfavourable, "closes a loop, but its priority favours the loser");
      const auto [least, states] = extreme_priority(fresh, false);
      budget_.poll(target - index);
      for (std::size_t spanned = index; spanned <= target; ++spanned) {
        if (worst[spanned] < least) continue;
        return flaw(states, fmt::format("closes a loop over layer {}, which has the higher priority {}",
                                        spanned, worst[spanned]));
      }
    }
    return std::nullopt;
  }

 private:
  using Edge = Diagrams::Edge;
  using Edges = Diagrams::Edges;

  struct Step {
    int player;
    Edge guard;
    std::uint32_t substitution;
  };

  void load_game() {
    Signals roots = joined(game_.priority, {game_.initial, game_.player1_moves, game_.has_priority});
    for (const ParityGame::Move& move : game_.moves) {
      roots.push_back(move.guard);
      roots.insert(roots.end(), move.next.begin(), move.next.end());
    }
    Edges edges(game_.aig.size(), never);
    const auto edge_of = [&](Signal signal) { return edges[signal.node()].negated_if(signal.is_negated()); };
    const auto edges_of = [&](Signals signals) {
      std::ranges::transform(signals, signals.begin(), edge_of);
      return signals;
    };
    for (const Node node : cone(game_.aig, roots)) {
      edges[node] = game_.aig.is_gate(node) ? diagrams_.both(edge_of(game_.aig.operands(node)[0]),
                                                             edge_of(game_.aig.operands(node)[1]))
                                            : diagrams_.variable(node - 1);
    }
    initial_ = edge_of(game_.initial);
    is_winners_ = edge_of(game_.player1_moves).negated_if(certificate_.winner == 0);
    has_priority_ = edge_of(game_.has_priority);
    priority_ = edges_of(game_.priority);
    for (const ParityGame::Move& move : game_.moves) {
      add_step(move.player, edge_of(move.guard), edges_of(move.next));
    }
  }

  /// A variable for a latch's next value is one more argument, which the guard ties to the latch's function.
  void add_step(int player, Edge guard, Edges next) {
    for (std::size_t latch = 0; latch < next.size(); ++latch) {
      const std::size_t index = game_.aig.leaves() + latch;
      const bool is_plain = next[latch].node() == 0 || next[latch] == diagrams_.variable(latch);
      if (is_plain || !diagrams_.has_variable(index)) continue;
      const Edge function = std::exchange(next[latch], diagrams_.variable(index));
      guard = diagrams_.both(guard, diagrams_.choose(next[latch], function, !function));
    }
    steps_.push_back({player, guard, diagrams_.add_substitution(next)});
  }

  void load_layers() {
    Edges edges = {never, always};
    for (const auto& [latch, low, high] : std::span(certificate_.layers.nodes).subspan(2)) {
      edges.push_back(diagrams_.choose(diagrams_.variable(latch), edges[high], edges[low]));
    }
    for (const std::uint32_t root : certificate_.layers.roots) layers_.push_back(edges[root]);
  }

  /// Some of `states` from which the winner cannot force the next state into `target`, if there are any.
  Edge not_forced(Edge states, Edge target) {
    Edge without_move = diagrams_.both(states, is_winners_);
    const Edge losers = diagrams_.both(states, !is_winners_);
    for (const Step& step : steps_) {
      const bool is_hers = step.player == certificate_.winner;
      const Edge from = is_hers ? without_move : losers;
      if (from == never) continue;
      const Edge arrives = diagrams_.substitute(target, step.substitution);
      const Edge possible = diagrams_.both_for_some_arguments(step.guard, is_hers ? arrives : !arrives);
      if (is_hers) {
        without_move = diagrams_.both(from, !possible);
      } else if (const Edge escaping = diagrams_.both(from, possible); escaping != never) {
        return escaping;
      }
    }
    return without_move;
  }

  /// The highest or the lowest priority in a set that is not empty, and the states that have it.
  std::pair<std::int64_t, Edge> extreme_priority(Edge states, bool highest) {
    std::int64_t priority = 0;
    for (std::size_t bit = priority_.size(); bit-- > 0;) {
      const Edge preferred = diagrams_.both(states, priority_[bit].negated_if(!highest));
      if (preferred != never) states = preferred;
      priority = (2 * priority) + ((preferred != never) == highest ? 1 : 0);
    }
    return {priority, states};
  }

  [[nodiscard]] std::string state_in(Edge states) const { return text_of_(diagrams_.example(states)); }

  const ParityGame& game_;
  const ParityCertificate& certificate_;
  const StateText& text_of_;
  Budget& budget_;
  Diagrams diagrams_;
  Edge initial_;
  Edge is_winners_;
  Edge has_priority_;
  Edges priority_;
  std::vector<Step> steps_;
  Edges layers_;
};

}  // namespace

std::optional<std::string> find_flaw(const ParityGame& game, const ParityCertificate& certificate,
                                     const StateText& text_of, Budget& budget) {
  return ParityChecker(game, certificate, text_of, budget).find_flaw();
}

}  // namespace haven::circuit
