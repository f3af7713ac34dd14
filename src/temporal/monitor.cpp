// The normal form is a tree of `and` and `or`. Each of its leaves is watched by its obligations, or else its
// negation is. All run side by side, and their conditions for acceptance are combined as the tree says.
#include "temporal/monitor.hpp"

#include <unordered_map>

#include "temporal/acceptance.hpp"
#include "temporal/normal_form.hpp"
#include "temporal/obligations.hpp"

namespace haven::temporal {
namespace {

/// What the monitor says of one part of the formula.
struct Verdict {
  Acceptance acceptance;
  Term violated;
  Term fulfilled;
};

/// Where the formula and its negation could both be watched, the one that needs no progress is better.
bool is_watched_itself(const Formula& formula) {
  const Classes& classes = formula->classes;
  if (formula->op == Op::disjunction) return classes.safety && classes.guarantee;
  return classes.safety || (classes.recurrence && !classes.guarantee);
}

class MonitorBuilder {
 public:
  MonitorBuilder(Registers& registers, Budget& budget) : registers_(registers), budget_(budget) {}

  Verdict watch(const Formula& formula, OnViolation on_violation) {
    Formulas direct;
    std::vector<Verdict> verdicts;
    for (const Formula& part : formula->op == Op::conjunction ? formula->operands : Formulas{formula}) {
      if (is_watched_itself(part)) {
        direct.push_back(part);
      } else {
        verdicts.push_back(watch_negation(part));
      }
    }
    std::vector<Acceptance> conditions;
    if (!direct.empty()) verdicts.push_back(watch_obligations(direct, on_violation, conditions));
    Terms violated;
    Terms fulfilled;
    for (const Verdict& verdict : verdicts) {
      conditions.push_back(verdict.acceptance);
      violated.push_back(verdict.violated);
      fulfilled.push_back(verdict.fulfilled);
    }
    return {conjunction(conditions, registers_), any_of(violated), all_of(fulfilled)};
  }

 private:
  // A normal form repeats its parts, and those share their registers.
  Verdict watch_negation(const Formula& formula) {
    constexpr std::size_t max_parts = 100'000;
    if (const auto found = known_.find(formula); found != known_.end()) {
      parts_ += size_of(found->second.acceptance);
      if (parts_ > max_parts) throw TooLarge("the formula's normal form is too large");
      return found->second;
    }
    const Verdict negated = watch(!formula, OnViolation::goes_on);
    return known_.emplace(formula, Verdict{negation(negated.acceptance), negated.fulfilled, negated.violated})
        .first->second;
  }

  static std::size_t size_of(const Acceptance& acceptance) {
    std::size_t size = 1;
    for (const Acceptance& operand : acceptance.operands) size += size_of(operand);
    return size;
  }

  /// The verdict is on breaches alone. What has to recur goes to `conditions`.
  Verdict watch_obligations(const Formulas& formulas, OnViolation on_violation,
                            std::vector<Acceptance>& conditions) {
    const Formula all = all_of(formulas);
    if (is_true(all) || is_false(all)) return {{.term = all->condition}, !all->condition, all->condition};
    const Obligations obligations = track(formulas, on_violation, registers_, budget_);
    for (const Term& progress : obligations.progress)
      conditions.push_back({Acceptance::Kind::recurs, progress});
    return {{.term = !obligations.was_violated}, obligations.violated, obligations.fulfilled};
  }

  Registers& registers_;
  Budget& budget_;
  std::unordered_map<Formula, Verdict, FormulaHash> known_;
  std::size_t parts_ = 0;
};

}  // namespace

Monitor monitor_for(const Formula& formula, OnViolation on_violation, const MakeVariable& make_variable,
                    Budget& budget) {
  Registers registers(make_variable);
  const Verdict verdict = MonitorBuilder(registers, budget).watch(normal_form(formula, budget), on_violation);
  const Term priority = priority_for(verdict.acceptance, registers, budget);
  return {std::move(registers).take(), priority, verdict.violated, verdict.fulfilled};
}

}  // namespace haven::temporal
