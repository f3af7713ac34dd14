// The checker for circuits. Each condition of a proof becomes SAT queries on the game's own gates. A proof
// that comes with an order is also checked with decision diagrams, and the first to finish decides.
//
// A winning set proves a win of player 0 by induction: it holds the initial states, and from each of its
// states every input has a reply that avoids the error and stays in the set. Layers prove a win of player 1
// because each step from a layer raises the error or reaches an earlier layer, which cannot go on for ever.
#include "circuit/proof/checker.hpp"

#include <fmt/core.h>

#include <ranges>

#include "base/first_of.hpp"
#include "circuit/cnf.hpp"
#include "circuit/notation.hpp"
#include "circuit/proof/diagram_checker.hpp"

namespace haven::circuit {
namespace {

using Flaw = std::optional<std::string>;

class Checker {
 public:
  Checker(const Game& game, const Certificate& certificate, Budget& budget)
      : game_(game),
        certificate_(certificate),
        budget_(budget),
        logic_(2 * game.aig.leaves()),
        from_certificate_(certificate.logic, logic_) {}

  std::optional<Counterexample> refute_winning_set() {
    const Signals leaves = from_certificate_(leaves_with_controls(certificate_));
    const Signal inside = from_certificate_(certificate_.winning_set);
    Cnf starts(logic_, budget_);
    if (starts.can_hold({Copier(game_.aig, logic_)(game_.initial), !inside})) {
      return {{starts.values(0, game_.first_control()), true}};
    }
    const Transition step = transition_from(leaves);
    return find_unanswered_input(inside, logic_.both(!step.error, after(step, inside)));
  }

  /// Looks only at the layers that are not `confirmed`.
  Flaw check_layers(const std::vector<bool>& confirmed) {
    const Signal initial = Copier(game_.aig, logic_)(game_.initial);
    // The exemption of a state depends on the step that led to it, which uses the second half of the leaves.
    const Transition now = transition_from(identity(game_.aig));
    const Signals past = previous_leaves();
    const Transition before = transition_from(past);
    Copier later(logic_, logic_, now.next);
    Copier earlier(logic_, logic_, past);
    Cnf escapes(logic_, budget_);
    escapes.require(!now.error);
    Signals arrival = {!before.error};
    for (std::size_t latch = 0; latch < game_.latches(); ++latch) {
      arrival.push_back(!logic_.differ(leaf(latch), before.next[latch]));
    }
    Signal arrived = logic_.all_of(arrival);
    std::size_t end = confirmed.size();
    while (end > 0 && confirmed[end - 1]) --end;
    for (std::size_t index = 0; index < end; ++index) {
      const Layer& layer = certificate_.layers[index];
      const Signal states = from_certificate_(layer.states);
      Signals escape = {states};
      for (std::size_t input = 0; input < game_.inputs; ++input) {
        escape.push_back(
            !logic_.differ(leaf(game_.latches() + input), from_certificate_(layer.inputs[input])));
      }
      arrived = logic_.both(arrived, !earlier(states));
      if (!confirmed[index] && escapes.can_hold(escape)) {
        escape.push_back(logic_.either(initial, arrived));
        if (escapes.can_hold(escape)) {
          return fmt::format(
              "from the state {} of layer {}, player 0 can avoid the error and the earlier layers",
              state_in(escapes), index);
        }
      }
      escapes.require(!states);
      escapes.require(!later(states));
    }
    // The last layer nearly always has one.
    Cnf starts(logic_, budget_);
    for (const Layer& layer : std::views::reverse(certificate_.layers)) {
      if (starts.can_hold({initial, from_certificate_(layer.states)})) return std::nullopt;
    }
    return "no layer has an initial state";
  }

 private:
  struct Transition {
    Signal error;
    Signals next;
  };

  Transition transition_from(const Signals& leaves) {
    Copier copy(game_.aig, logic_, leaves);
    return {copy(game_.error), copy(game_.next)};
  }

  Signal after(const Transition& step, Signal states) { return Copier(logic_, logic_, step.next)(states); }

  [[nodiscard]] Signals previous_leaves() const {
    Signals leaves = identity(logic_);
    leaves.erase(leaves.begin(), leaves.begin() + static_cast<std::ptrdiff_t>(game_.aig.leaves()));
    return leaves;
  }

  [[nodiscard]] std::string state_in(const Cnf& cnf) const {
    return bits_text(game_, cnf.values(0, game_.latches()), 0);
  }

  /// Looks for a state `inside` and an input for which no controls make `stays` hold. One solver proposes a
  /// state and an input that none of the replies found so far answers. The other finds a reply to them, which
  /// is then excluded too, or shows that there is none (Janota and Marques-Silva, 2011).
  std::optional<Counterexample> find_unanswered_input(Signal inside, Signal stays) {
    Cnf candidates(logic_, budget_);
    Cnf replies(logic_, budget_);
    candidates.require(inside);
    Bits reply(game_.controls(), false);
    while (true) {
      Signals leaves = identity(game_.aig);
      for (std::size_t control = 0; control < reply.size(); ++control) {
        leaves[game_.first_control() + control] = constant(reply[control]);
      }
      const Signal serves = Copier(logic_, logic_, leaves)(stays);
      // If every control has a function, there is just one query, and its conjuncts are easier to prove one
      // by one.
      for (const Signal part : serves == stays ? conjuncts(logic_, stays) : Signals()) {
        if (candidates.can_hold({!part})) break;
        candidates.require(part);
      }
      candidates.require(!serves);
      if (!candidates.can_hold({})) return std::nullopt;
      Signals given = cube_of(candidates.values(0, game_.first_control()));
      given.push_back(stays);
      if (!replies.can_hold(given)) return {{candidates.values(0, game_.first_control())}};
      reply = replies.values(game_.first_control(), game_.controls());
    }
  }

  const Game& game_;
  const Certificate& certificate_;
  Budget& budget_;
  Aig logic_;
  Copier from_certificate_;
};

// A set that is small as a BDD can be hopeless for SAT, and logic that SAT finds easy can have a huge BDD.
template <class ByDiagrams, class BySat>
auto either_way(const Certificate& certificate, ByDiagrams by_diagrams, BySat by_sat, Budget& budget) {
  constexpr double head_start = 0.3;
  if (certificate.order.empty()) return by_sat(budget);
  std::array<decltype(by_sat(budget)), 2> found;
  return found.at(first_of([&](Budget& limits) { found[0] = by_diagrams(limits); },
                           [&](Budget& limits) { found[1] = by_sat(limits); }, head_start, budget));
}

// Diagrams cannot tell which states are exempt, so SAT has the last word on a layer that they do not confirm.
Flaw flaw_in_layers(const Game& game, const Certificate& certificate, Budget& budget) {
  const auto finish = [&](const std::vector<bool>& confirmed, Budget& limits) {
    return Checker(game, certificate, limits).check_layers(confirmed);
  };
  return either_way(
      certificate,
      [&](Budget& limits) { return finish(confirm_by_diagrams(game, certificate, limits), limits); },
      [&](Budget& limits) { return finish(std::vector(certificate.layers.size(), false), limits); }, budget);
}

}  // namespace

std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget) {
  if (Flaw flaw = flaw_in_form(game, certificate)) return flaw;
  if (certificate.winner == 1) return flaw_in_layers(game, certificate, budget);
  const auto found = either_way(
      certificate, [&](Budget& limits) { return refute_by_diagrams(game, certificate, limits); },
      [&](Budget& limits) { return Checker(game, certificate, limits).refute_winning_set(); }, budget);
  if (!found) return std::nullopt;
  const auto inputs = found->values.begin() + static_cast<std::ptrdiff_t>(game.latches());
  const std::string state = bits_text(game, Bits(found->values.begin(), inputs), 0);
  if (found->is_left_out) return "the winning set lacks the initial state " + state;
  return fmt::format("from the state {}, the input {} leads to an error or out of the winning set", state,
                     bits_text(game, Bits(inputs, found->values.end()), game.latches()));
}

}  // namespace haven::circuit
