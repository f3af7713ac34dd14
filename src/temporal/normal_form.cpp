// The rewrite rules of Esparza, Rubio and Sickert ("A Simple Rewrite System for the Normalization of Linear
// Temporal Logic", 2022). Each splits on whether some part holds infinitely often, as it then makes no
// difference whether an `until` is weak. Formulas that are in one of the two classes are left as they are,
// and most that people write are.
#include "temporal/normal_form.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>

namespace haven::temporal {
namespace {

using FormulaMap = std::unordered_map<Formula, Formula, FormulaHash>;

Formula infinitely_often(const Formula& formula) { return always(eventually(formula)); }
Formula from_some_time(const Formula& formula) { return eventually(always(formula)); }

bool is_until(const Formula& formula) { return formula->op == Op::until; }
bool is_weak_until(const Formula& formula) { return formula->op == Op::weak_until; }

class Normaliser {
 public:
  explicit Normaliser(Budget& budget) : budget_(budget) {}

  Formula operator()(const Formula& formula) {
    constexpr std::size_t max_nesting = 500;
    if (formula->classes.recurrence || formula->classes.persistence) return formula;
    if (const auto found = known_.find(formula); found != known_.end()) return found->second;
    if (++depth_ > max_nesting) refuse();
    Formulas operands = formula->operands;
    if (is_junction(formula)) std::ranges::transform(operands, operands.begin(), std::ref(*this));
    Formula result =
        is_junction(formula) ? without_repeats(rebuild(formula, operands)) : (*this)(rewrite(formula));
    --depth_;
    return known_.emplace(formula, std::move(result)).first->second;
  }

 private:
  [[noreturn]] static void refuse() {
    throw TooLarge("the formula nests 'always' and 'eventually' so much that its normal form is too large");
  }

  void spend() {
    constexpr std::size_t max_steps = 1'000'000;
    budget_.poll(64);
    if (++steps_ > max_steps) refuse();
  }

  /// An outermost part that is `wanted`.
  template <class Wanted>
  std::optional<Formula> find(Formulas pending, Wanted wanted) {
    std::unordered_set<Formula, FormulaHash> seen;
    while (!pending.empty()) {
      spend();
      Formula part = pending.back();
      pending.pop_back();
      if (wanted(part)) return part;
      if (seen.insert(part).second)
        pending.insert(pending.end(), part->operands.begin(), part->operands.end());
    }
    return std::nullopt;
  }

  /// Looks only into the parts that it `enters`.
  template <class Enters>
  Formula substitute(const Formula& formula, FormulaMap& results, Enters enters) {
    spend();
    if (const auto found = results.find(formula); found != results.end()) return found->second;
    if (!enters(formula)) return formula;
    Formulas operands = formula->operands;
    for (Formula& operand : operands) operand = substitute(operand, results, enters);
    return results.emplace(formula, rebuild(formula, operands)).first->second;
  }

  Formula replace(const Formula& formula, const Formula& part, const Formula& replacement) {
    FormulaMap results = {{part, replacement}};
    return substitute(formula, results, [](const Formula&) { return true; });
  }

  /// Splits repeat each other. An operand of a conjunction is true within the others, and one of a
  /// disjunction false.
  Formula without_repeats(const Formula& formula) {
    if (!is_junction(formula)) return formula;
    const bool is_and = formula->op == Op::conjunction;
    FormulaMap known;
    for (const Formula& operand : formula->operands) {
      if (!is_limit(operand)) continue;
      known.emplace(operand, is_and ? yes_ : no_);
      known.emplace(!operand, is_and ? no_ : yes_);
    }
    Formulas operands = formula->operands;
    for (Formula& operand : operands) {
      if (is_junction(operand) && !known.empty()) operand = substitute(operand, known, is_junction);
    }
    return rebuild(formula, operands);
  }

  Formula rewrite(const Formula& formula) {
    if (const auto limit = find(formula->operands, is_limit))
      return (*limit & replace(formula, *limit, yes_)) | replace(formula, *limit, no_);
    if (is_limit(formula)) return rewrite_limit(formula);
    const Formula weak = find({formula}, [](const Formula& part) {
                           return is_weak_until(part) && !part->classes.safety;
                         }).value_or(formula);
    return replace(formula, weak, strengthen(weak));
  }

  Formula rewrite_limit(const Formula& formula) {
    const bool recurs = is_always(formula);
    const Formula body = recurs ? formula->operands[0]->operands[1] : formula->operands[1]->operands[0];
    const Formula part = find({body}, recurs ? is_weak_until : is_until).value_or(body);
    const Formula& left = part->operands[0];
    const Formula& right = part->operands[1];
    if (recurs) {
      return infinitely_often(replace(body, part, until(left, right))) |
             (from_some_time(left) & infinitely_often(replace(body, part, yes_)));
    }
    return (infinitely_often(right) & from_some_time(replace(body, part, weak_until(left, right)))) |
           from_some_time(replace(body, part, no_));
  }

  /// For a `weak until` with an `until` within it.
  Formula strengthen(const Formula& weak) {
    const Formula& left = weak->operands[0];
    const Formula& right = weak->operands[1];
    if (!right->classes.safety) return until(left, right) | always(left);
    const Formula part = find({left}, is_until).value_or(left);
    const Formula weakened = replace(left, part, weak_until(part->operands[0], part->operands[1]));
    return (infinitely_often(part->operands[1]) & weak_until(weakened, right)) |
           until(left, right | always(replace(left, part, no_)));
  }

  Budget& budget_;
  FormulaMap known_;
  Formula yes_;
  Formula no_{terms::truth(false)};
  std::size_t depth_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace

Formula normal_form(const Formula& formula, Budget& budget) { return Normaliser(budget)(formula); }

}  // namespace haven::temporal
