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
  node.is_eventual = node.is_universal = is_true(node.condition) || is_false(node.condition);
  for (const Formula& operand : node.operands) {
    node.is_eventual = node.is_eventual && operand->is_eventual;
    node.is_universal = node.is_universal && operand->is_universal;
    node.hash = (node.hash ^ (node.hash >> 29U) ^ operand->hash) * golden_ratio;
    node.depth = std::max(node.depth, operand->depth + 1);
    const Classes& inner = operand->classes;
    classes = {classes.safety && inner.safety, classes.guarantee && inner.guarantee,
               classes.recurrence && inner.recurrence, classes.persistence && inner.persistence};
  }
  if (node.op == Op::until) classes = {false, classes.guarantee, classes.guarantee, classes.persistence};
  if (node.op == Op::weak_until) classes = {classes.safety, false, classes.recurrence, classes.safety};
  if (node.op == Op::until && is_true(node.operands[0])) node.is_eventual = true;
  if (node.op == Op::weak_until && is_false(node.operands[1])) node.is_universal = true;
  if (node.depth > Formula::max_depth)
    throw TooLarge("a formula is nested deeper than the limit of " + std::to_string(Formula::max_depth));
  return Formula(std::make_shared<const Node>(std::move(node)));
}

bool has_all_conjuncts(const Term& whole, const Term& part) {
  const Terms all = conjuncts(whole);
  return std::ranges::all_of(conjuncts(part),
                             [&](const Term& one) { return std::ranges::count(all, one) > 0; });
}

/// By their junctions alone. It gives up once it has used its `steps`.
bool entails(const Formula& strong, const Formula& weak, int& steps) {
  if (--steps < 0) return false;
  if (strong == weak) return true;
  const auto entails_weak = [&](const Formula& part) { return entails(part, weak, steps); };
  const auto is_entailed = [&](const Formula& part) { return entails(strong, part, steps); };
  if (strong->op == Op::condition && weak->op == Op::condition) {
    constexpr std::size_t max_width = 16;
    return std::max(strong->condition->operands.size(), weak->condition->operands.size()) <= max_width &&
           (has_all_conjuncts(strong->condition, weak->condition) ||
            has_all_conjuncts(!weak->condition, !strong->condition));
  }
  if (weak->op == Op::conjunction) return std::ranges::all_of(weak->operands, is_entailed);
  if (strong->op == Op::disjunction) return std::ranges::all_of(strong->operands, entails_weak);
  return (strong->op == Op::conjunction && std::ranges::any_of(strong->operands, entails_weak)) ||
         (weak->op == Op::disjunction && std::ranges::any_of(weak->operands, is_entailed));
}

bool entails(const Formula& strong, const Formula& weak) {
  int steps = 64;
  return entails(strong, weak, steps);
}

Formula junction(Op op, const Formulas& operands) {
  const bool is_and = op == Op::conjunction;
  // Without this, an `until` would grow each time that it is negated.
  if (operands.size() == 2 && (operands[0]->op != Op::condition || operands[1]->op != Op::condition)) {
    if (entails(operands[0], operands[1])) return operands[is_and ? 0 : 1];
    if (entails(operands[1], operands[0])) return operands[is_and ? 1 : 0];
  }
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
bool is_timeless(const Formula& formula) { return formula->is_eventual && formula->is_universal; }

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
  const bool is_bounded = formula->classes.safety && formula->classes.guarantee;
  constexpr std::uint32_t max_opened_depth = 24;  // Shared parts are walked as trees.
  if (is_junction(formula) && !is_bounded && formula->depth <= max_opened_depth)
    return distribute(formula, next);
  return make({Op::next, {formula}});
}

Formula eventually_within(std::uint32_t steps, const Formula& formula) {
  return bounded(Op::within, steps, formula);
}

Formula throughout(std::uint32_t steps, const Formula& formula) {
  return bounded(Op::throughout, steps, formula);
}

Formula until(const Formula& left, const Formula& right) {
  if (right->is_eventual || is_false(left) || entails(left, right)) return right;
  if (!is_true(left)) return make({Op::until, {left, right}});
  if (right->op == Op::until) return eventually(right->operands[1]);
  if (right->op == Op::conjunction && right->is_universal) return distribute(right, eventually);
  if (right->op == Op::next && right->is_universal) return eventually(right->operands[0]);
  if (is_always(right) && right->operands[0]->op == Op::next)
    return eventually(always(right->operands[0]->operands[0]));
  return make({Op::until, {left, right}});
}

Formula weak_until(const Formula& left, const Formula& right) {
  if (is_true(left) || is_true(right)) return Formula();
  if (left->is_universal || entails(left, right)) return left | right;
  if (!is_false(right))
    return right->is_eventual ? always(left) | right : make({Op::weak_until, {left, right}});
  if (left->op == Op::weak_until) return always(any_of(left->operands));
  if (left->op == Op::conjunction) return distribute(left, always);
  if (left->op == Op::next && left->is_eventual) return always(left->operands[0]);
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
