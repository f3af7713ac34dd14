// Each obligation that the formulas unfold into has one bit, which says that it is owed. That is the subset
// construction on a universal automaton, but no subset is ever listed.
//
// An empty obligation is a breach. One without a `weak until` must also end some time, so no chain of those
// may be owed for ever. Where an obligation only leads to itself, that is seen at once. Where several lead
// round in a circle, a second bit each follows those that were owed at the last breakpoint (Miyano and
// Hayashi, 1984).
//
// A deadline for a condition is a counter in place of a bit for each step, as only the nearest one matters.
#include "temporal/obligations.hpp"

#include <algorithm>
#include <deque>

#include "temporal/unfolder.hpp"

namespace haven::temporal {
namespace {

class Tracker {
 public:
  Tracker(Registers& registers, Budget& budget) : registers_(registers), budget_(budget), unfolder_(budget) {}

  Obligations track(const Formulas& formulas, OnViolation on_violation) && {
    Terms conditions_for_end;
    for (const Formula& formula : formulas) {
      if (!is_always(formula)) {
        owe(registers_.is_first(), unfolder_.unfold(formula));
        continue;
      }
      conditions_for_end.push_back(terms::truth(false));
      const Formula& body = formula->operands[0];
      if (is_eventually(body) && body->operands[1]->op == Op::condition) {
        progress_.push_back(body->operands[1]->condition);
      } else {
        owe(Term(), unfolder_.unfold(body));
      }
    }
    for (std::size_t index = 0; index < states_.size(); ++index) follow(index);
    const bool remembers = on_violation == OnViolation::goes_on && !breaches_.empty();
    const Term was_violated = remembers ? registers_.add_bit("broken") : terms::truth(false);
    const Term violated = was_violated | any_of(breaches_);
    if (remembers) registers_.set_next(was_violated, violated);
    goes_on_ = remembers ? !violated : Term();
    for (const State& state : states_) conditions_for_end.push_back(!set_next(state));
    watch_cycles();
    return {violated, was_violated, progress_, all_of(conditions_for_end) & !violated};
  }

 private:
  struct Step {
    std::size_t target;
    Term when;
  };
  struct State {
    Obligation obligation;
    /// A bit; or for a deadline the number of letters that it still covers.
    Term variable;
    /// The conditions under which it is owed next.
    Terms causes = {};
    std::vector<Step> steps = {};
  };

  /// Null unless the obligation is a deadline for a condition.
  [[nodiscard]] const Node* deadline_of(const Obligation& obligation) const {
    const Formula& first = unfolder_.formula(obligation[0]);
    const bool is_bounded = first->op == Op::within || first->op == Op::throughout;
    return obligation.size() == 1 && is_bounded && first->operands[0]->op == Op::condition
               ? first.operator->()
               : nullptr;
  }

  std::vector<Step> owe(const Term& is_owed, const Unfolding& unfolding) {
    std::vector<Step> steps;
    for (const auto& [obligation, condition] : unfolding) {
      if (obligation.empty()) {
        breaches_.push_back(is_owed & condition);
        continue;
      }
      const auto [entry, is_new] = numbers_.try_emplace(obligation, states_.size());
      if (is_new) {
        const Node* deadline = deadline_of(obligation);
        states_.push_back({obligation, deadline != nullptr
                                           ? registers_.add_number("deadline", deadline->steps + 1)
                                           : registers_.add_bit("pending")});
      }
      states_[entry->second].causes.push_back(is_owed & condition);
      steps.push_back({entry->second, condition});
    }
    return steps;
  }

  void follow(std::size_t index) {
    State& state = states_[index];
    const Node* deadline = deadline_of(state.obligation);
    if (deadline == nullptr) {
      state.steps = owe(state.variable, unfolder_.unfold(state.obligation));
      return;
    }
    const Term one = terms::constant(1);
    const Term is_due =
        deadline->op == Op::within ? equal(state.variable, one) : at_most(one, state.variable);
    breaches_.push_back(is_due & !deadline->operands[0]->condition);
  }

  /// Gives the condition that it is owed next.
  Term set_next(const State& state) {
    Term arises = any_of(state.causes);
    const Node* deadline = deadline_of(state.obligation);
    if (deadline == nullptr) {
      registers_.set_next(state.variable, goes_on_ & arises);
      return arises;
    }
    const Term zero = terms::constant(0);
    const Term one = terms::constant(1);
    const Term stays = below(one, state.variable) &
                       (deadline->op == Op::within ? !deadline->operands[0]->condition : !arises);
    const Term anew = choose(arises, terms::constant(deadline->steps + 1), zero);
    registers_.set_next(state.variable, choose(goes_on_, choose(stays, state.variable - one, anew), zero));
    return stays | arises;
  }

  /// By state: whether some steps lead to it from `source`.
  std::vector<bool> successors_of(std::size_t source) {
    std::vector<bool> is_reached(states_.size(), false);
    for (std::vector pending = {source}; !pending.empty();) {
      const State& state = states_[pending.back()];
      pending.pop_back();
      budget_.poll(1 + state.steps.size());
      for (const Step& step : state.steps) {
        if (!is_reached[step.target]) pending.push_back(step.target);
        is_reached[step.target] = true;
      }
    }
    return is_reached;
  }

  void watch_cycles() {
    std::map<std::size_t, std::vector<bool>> on_cycles;
    for (std::size_t index = 0; index < states_.size(); ++index) {
      const auto are_all = [&](bool Classes::* in_class) {
        return std::ranges::all_of(states_[index].obligation, [&](std::uint32_t number) {
          return unfolder_.formula(number)->classes.*in_class;
        });
      };
      if (!are_all(&Classes::guarantee) || are_all(&Classes::safety)) continue;
      if (auto successors = successors_of(index); successors[index])
        on_cycles.emplace(index, std::move(successors));
    }
    while (!on_cycles.empty()) {
      const auto& [first, successors] = *on_cycles.begin();
      std::vector<std::size_t> component;
      for (const auto& [index, theirs] : on_cycles) {
        if (successors[index] && theirs[first]) component.push_back(index);
      }
      watch(component);
      for (const std::size_t index : component) on_cycles.erase(index);
    }
  }

  void watch(const std::vector<std::size_t>& component) {
    if (component.size() == 1) {
      const State& state = states_[component[0]];
      progress_.push_back(
          !(state.variable & std::ranges::find(state.steps, component[0], &Step::target)->when));
      return;
    }
    Terms overdue(component.size());
    std::ranges::generate(overdue, [&] { return registers_.add_bit("overdue"); });
    const Term is_breakpoint = !any_of(overdue);
    std::map<std::size_t, Terms> causes;
    for (std::size_t place = 0; place < component.size(); ++place) {
      const State& state = states_[component[place]];
      const Term is_followed = choose(is_breakpoint, state.variable, overdue[place]);
      for (const Step& step : state.steps) causes[step.target].push_back(is_followed & step.when);
    }
    for (std::size_t place = 0; place < component.size(); ++place)
      registers_.set_next(overdue[place], goes_on_ & any_of(causes[component[place]]));
    progress_.push_back(is_breakpoint);
  }

  Registers& registers_;
  Budget& budget_;
  Unfolder unfolder_;
  std::deque<State> states_;
  std::map<Obligation, std::size_t> numbers_;
  Terms breaches_;
  Terms progress_;
  /// Where it fails, all is cleared, as states that differ in nothing that matters would only be more work.
  Term goes_on_;
};

}  // namespace

Obligations track(const Formulas& formulas, OnViolation on_violation, Registers& registers, Budget& budget) {
  return Tracker(registers, budget).track(formulas, on_violation);
}

}  // namespace haven::temporal
