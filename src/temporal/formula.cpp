#include "temporal/formula.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <unordered_map>
#include <unordered_set>

namespace haven::temporal {
namespace {

Formula make(Node node) {
  constexpr std::size_t golden_ratio = 0x9E3779B97F4A7C15ULL;
  Classes& classes = node.classes;
  node.hash = node.condition->hash + (golden_ratio * node.steps) + static_cast<std::size_t>(node.op);
  for (const Formula& operand : node.operands) {
    node.hash = (node.hash ^ (node.hash >> 29U) ^ operand->hash) * golden_ratio;
    node.depth = std::max(node.depth, operand->depth + 1);
    const Classes& inner = operand->classes;
    classes = {classes.safety && inner.safety, classes.guarantee && inner.guarantee,
               classes.recurrence && inner.recurrence, classes.persistence && inner.persistence};
  }
  if (node.op == Op::until) classes = {false, classes.guarantee, classes.guarantee, classes.persistence};
  if (node.op == Op::weak_until) classes = {classes.safety, false, classes.recurrence, classes.safety};
  if (node.depth > Formula::max_depth)
    throw TooLarge("a formula is nested deeper than the limit of " + std::to_string(Formula::max_depth));
  return Formula(std::make_shared<const Node>(std::move(node)));
}

Formula junction(Op op, const Formulas& operands) {
  const bool is_and = op == Op::conjunction;
  Terms conditions;
  Formulas kept;
  std::unordered_set<Formula, FormulaHash> seen;
  for (const Formula& operand : operands) {
    for (const Formula& part : operand->op == op ? operand->operands : Formulas{operand}) {
      if (part->op == Op::condition) {
        conditions.push_back(part->condition);
      } else if (seen.insert(part).second) {
        kept.push_back(part);
      }
    }
  }
  const Term condition = is_and ? terms::all_of(conditions) : terms::any_of(conditions);
  if (kept.empty() || condition == terms::truth(!is_and)) return Formula(condition);
  if (condition != terms::truth(is_and)) kept.insert(kept.begin(), Formula(condition));
  return kept.size() == 1 ? kept[0] : make({op, std::move(kept)});
}

/// The same junction, of what `change` makes of each operand.
template <class Change>
Formula distribute(const Formula& formula, Change change) {
  Formulas operands = formula->operands;
  std::ranges::transform(operands, operands.begin(), change);
  return junction(formula->op, operands);
}

/// It has the same value at every position of a word.
bool is_timeless(const Formula& formula) {
  return is_true(formula) || is_false(formula) || is_limit(formula);
}

Formula bounded(Op op, std::uint32_t steps, const Formula& formula) {
  return steps == 0 || is_timeless(formula) ? formula : make({op, {formula}, {}, steps});
}

class Negator {
 public:
  Formula operator()(const Formula& formula) {
    if (const auto found = known_.find(formula); found != known_.end()) return found->second;
    return known_.emplace(formula, negate(formula)).first->second;
  }

 private:
  Formula negate(const Formula& formula) {
    Formulas negated = formula->operands;
    std::ranges::transform(negated, negated.begin(), std::ref(*this));
    switch (formula->op) {
      case Op::condition: return Formula(!formula->condition);
      case Op::conjunction: return any_of(negated);
      case Op::disjunction: return all_of(negated);
      case Op::next: return next(negated[0]);
      case Op::within: return throughout(formula->steps, negated[0]);
      case Op::throughout: return eventually_within(formula->steps, negated[0]);
      case Op::until: return weak_until(negated[1], all_of(negated));
      case Op::weak_until: break;
    }
    return until(negated[1], all_of(negated));
  }

  std::unordered_map<Formula, Formula, FormulaHash> known_;
};

}  // namespace

Formula::Formula(const Term& condition) : Formula(make({Op::condition, {}, condition})) {}

// Each pair of nodes is compared once, as formulas share their parts.
bool Formula::operator==(const Formula& other) const {
  using Pair = std::pair<const Node*, const Node*>;
  if (node_ == other.node_ || node_->hash != other->hash) return node_ == other.node_;
  std::set<Pair> seen;
  for (std::vector<Pair> pending = {{node_.get(), other.node_.get()}}; !pending.empty();) {
    const auto [left, right] = pending.back();
    pending.pop_back();
    if (left == right || !seen.emplace(left, right).second) continue;
    if (left->op != right->op || left->steps != right->steps || left->condition != right->condition ||
        left->operands.size() != right->operands.size()) {
      return false;
    }
    for (std::size_t index = 0; index < left->operands.size(); ++index)
      pending.emplace_back(left->operands[index].node_.get(), right->operands[index].node_.get());
  }
  return true;
}

Formula operator!(const Formula& formula) { return Negator()(formula); }

Formula all_of(const Formulas& operands) { return junction(Op::conjunction, operands); }

Formula any_of(const Formulas& operands) { return junction(Op::disjunction, operands); }

// Junctions go outside, where each operand can have a monitor of its own.
Formula next(const Formula& formula) {
  if (is_timeless(formula)) return formula;
  const bool is_junction = formula->op == Op::conjunction || formula->op == Op::disjunction;
  const bool is_bounded = formula->classes.safety && formula->classes.guarantee;
  constexpr std::uint32_t max_opened_depth = 24;  // Shared parts are walked as trees.
  if (is_junction && !is_bounded && formula->depth <= max_opened_depth) return distribute(formula, next);
  return make({Op::next, {formula}});
}

Formula eventually_within(std::uint32_t steps, const Formula& formula) {
  return bounded(Op::within, steps, formula);
}

Formula throughout(std::uint32_t steps, const Formula& formula) {
  return bounded(Op::throughout, steps, formula);
}

Formula until(const Formula& left, const Formula& right) {
  if (is_timeless(right) || is_eventually(right) || is_false(left)) return right;
  if (!is_true(left)) return make({Op::until, {left, right}});
  if (right->op == Op::until) return eventually(right->operands[1]);
  if (right->op == Op::conjunction && std::ranges::all_of(right->operands, is_always))
    return distribute(right, eventually);
  if (is_always(right) && right->operands[0]->op == Op::next)
    return eventually(always(right->operands[0]->operands[0]));
  return make({Op::until, {left, right}});
}

Formula weak_until(const Formula& left, const Formula& right) {
  if (is_true(left) || is_true(right)) return Formula();
  if (is_false(left)) return right;
  if (!is_false(right)) return make({Op::weak_until, {left, right}});
  if (is_limit(left) || is_always(left)) return left;
  if (left->op == Op::conjunction) return distribute(left, always);
  if (is_eventually(left) && left->operands[1]->op == Op::next)
    return always(eventually(left->operands[1]->operands[0]));
  return make({Op::weak_until, {left, right}});
}

Formula rebuild(const Formula& formula, const Formulas& operands) {
  switch (formula->op) {
    case Op::condition: return formula;
    case Op::conjunction:
    case Op::disjunction: return junction(formula->op, operands);
    case Op::next: return next(operands[0]);
    case Op::within:
    case Op::throughout: return bounded(formula->op, formula->steps, operands[0]);
    case Op::until: return until(operands[0], operands[1]);
    case Op::weak_until: break;
  }
  return weak_until(operands[0], operands[1]);
}

}  // namespace haven::temporal
