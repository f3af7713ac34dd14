#include "circuit/proof/checker.hpp"

#include <fmt/core.h>

#include "circuit/cnf.hpp"
#include "circuit/notation.hpp"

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
        claim_(certificate.logic, logic_) {}

  Flaw check_winning_set() {
    if (!reads_latches_only({certificate_.winning_set})) return "the winning set reads more than the latches";
    Signals leaves = identity(game_.aig);
    Signals functions;
    for (std::size_t control = 0; control < game_.controls(); ++control) {
      if (const auto function = certificate_.controls[control]) {
        functions.push_back(*function);
        leaves[game_.first_control() + control] = claim_(*function);
      }
    }
    for (const std::size_t index : support(certificate_.logic, functions)) {
      if (index >= game_.first_control() && certificate_.controls[index - game_.first_control()]) {
        return "a control's function reads a control that has one too";
      }
    }
    const Signal inside = claim_(certificate_.winning_set);
    Cnf starts(logic_, budget_);
    if (starts.can_hold({Copier(game_.aig, logic_)(game_.initial), !inside})) {
      return fmt::format("the winning set lacks the initial state {}", state_in(starts));
    }
    const Step step = step_from(leaves);
    return find_trap(inside, logic_.both(!step.error, after(step, inside)));
  }

  Flaw check_layers() {
    Signals all;
    for (const Layer& layer : certificate_.layers) {
      all.push_back(layer.states);
      all.insert(all.end(), layer.inputs.begin(), layer.inputs.end());
    }
    if (!reads_latches_only(all)) return "a layer reads more than the latches";
    const Signal initial = Copier(game_.aig, logic_)(game_.initial);
    // Two steps in a row: the second half of the leaves is for the step before.
    const Step now = step_from(identity(game_.aig));
    const Signals past = shifted();
    const Step before = step_from(past);
    Copier later(logic_, logic_, now.next);
    Copier earlier(logic_, logic_, past);
    Cnf escapes(logic_, budget_);
    escapes.require(!now.error);
    Signals arrival = {!before.error};
    for (std::size_t latch = 0; latch < game_.latches(); ++latch) {
      arrival.push_back(!logic_.differ(leaf(latch), before.next[latch]));
    }
    Signal arrived = logic_.all_of(arrival);
    Signal covered = never;
    for (std::size_t index = 0; index < certificate_.layers.size(); ++index) {
      const Layer& layer = certificate_.layers[index];
      const Signal states = claim_(layer.states);
      Signals escape = {states};
      for (std::size_t input = 0; input < game_.inputs; ++input) {
        escape.push_back(!logic_.differ(leaf(game_.latches() + input), claim_(layer.inputs[input])));
      }
      arrived = logic_.both(arrived, !earlier(states));
      if (escapes.can_hold(escape)) {
        escape.push_back(logic_.either(initial, arrived));
        if (escapes.can_hold(escape)) {
          return fmt::format(
              "from the state {} of layer {}, player 0 can avoid the error and the earlier layers",
              state_in(escapes), index);
        }
      }
      escapes.require(!states);
      escapes.require(!later(states));
      covered = logic_.either(covered, states);
    }
    if (!Cnf(logic_, budget_).can_hold({initial, covered})) return "no layer has an initial state";
    return std::nullopt;
  }

 private:
  struct Step {
    Signal error;
    Signals next;
  };

  Step step_from(const Signals& leaves) {
    Copier copy(game_.aig, logic_, leaves);
    return {copy(game_.error), copy(game_.next)};
  }

  Signal after(const Step& step, Signal states) { return Copier(logic_, logic_, step.next)(states); }

  [[nodiscard]] Signals shifted() const {
    Signals leaves = identity(logic_);
    leaves.erase(leaves.begin(), leaves.begin() + static_cast<std::ptrdiff_t>(game_.aig.leaves()));
    return leaves;
  }

  [[nodiscard]] bool reads_latches_only(const Signals& signals) const {
    return std::ranges::all_of(support(certificate_.logic, signals),
                               [&](std::size_t index) { return index < game_.latches(); });
  }

  [[nodiscard]] std::string state_in(const Cnf& cnf) const {
    return bits_text(game_, cnf.values(0, game_.latches()), 0);
  }

  /// Looks for a state `inside` and an input for which no controls make `stays` hold. One solver proposes
  /// those that no reply so far serves, and the other finds a reply that does (Janota and Marques-Silva,
  /// 2011).
  Flaw find_trap(Signal inside, Signal stays) {
    Cnf proposals(logic_, budget_);
    Cnf replies(logic_, budget_);
    proposals.require(inside);
    Bits reply(game_.controls(), false);
    while (true) {
      Signals leaves = identity(game_.aig);
      for (std::size_t control = 0; control < reply.size(); ++control) {
        leaves[game_.first_control() + control] = constant(reply[control]);
      }
      const Signal serves = Copier(logic_, logic_, leaves)(stays);
      // With no control left open, there is one query, and its parts are easier one by one.
      for (const Signal part : serves == stays ? conjuncts(logic_, stays) : Signals()) {
        if (proposals.can_hold({!part})) break;
        proposals.require(part);
      }
      proposals.require(!serves);
      if (!proposals.can_hold({})) return std::nullopt;
      Signals given = cube_of(proposals.values(0, game_.first_control()));
      given.push_back(stays);
      if (!replies.can_hold(given)) {
        return fmt::format(
            "from the state {}, the input {} leads to an error or out of the winning set",
            state_in(proposals),
            bits_text(game_, proposals.values(game_.latches(), game_.inputs), game_.latches()));
      }
      reply = replies.values(game_.first_control(), game_.controls());
    }
  }

  const Game& game_;
  const Certificate& certificate_;
  Budget& budget_;
  Aig logic_;
  Copier claim_;
};

}  // namespace

std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget) {
  Checker checker(game, certificate, budget);
  return certificate.winner == 0 ? checker.check_winning_set() : checker.check_layers();
}

}  // namespace haven::circuit
