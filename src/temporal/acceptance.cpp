// The priorities come from the condition's Zielonka tree (Zielonka 1998; Casares, Colcombet and Fijalkow
// 2021). Its terms are called colours. The root has all of them, and a node's children are its largest
// subsets that are judged the other way. The monitor stands on a branch, with a counter for each depth. A
// letter gets the priority of the deepest node there that has all its colours, and that node passes on to its
// next child. In the long run, the highest node that keeps passing on has the colours that recur, and none of
// its children has.
#include "temporal/acceptance.hpp"

#include <algorithm>
#include <bit>
#include <set>

namespace haven::temporal {
namespace {

using Kind = Acceptance::Kind;

/// The conjunction with a term that settles, which needs no colour of its own.
void require_also(Acceptance& acceptance, const Term& settling) {
  acceptance.term =
      acceptance.kind == Kind::ceases ? acceptance.term | !settling : acceptance.term & settling;
  for (Acceptance& operand : acceptance.operands) require_also(operand, settling);
}

/// Holds infinitely often just if each of `goals` does.
Term in_turn(const Terms& goals, Registers& registers) {
  if (goals.size() == 1) return goals[0];
  const auto last = static_cast<std::uint32_t>(goals.size() - 1);
  const Term awaited = registers.add_number("awaited", last);
  Terms following;
  for (std::uint32_t goal = 0; goal <= last; ++goal)
    following.push_back(terms::constant(goal == last ? 0 : goal + 1));
  Term is_met = select(awaited, goals);
  registers.set_next(awaited, choose(is_met, select(awaited, following), awaited));
  return is_met;
}

class ZielonkaTree {
 public:
  ZielonkaTree(const Acceptance& acceptance, Budget& budget) : acceptance_(acceptance), budget_(budget) {
    number_colours(acceptance);
  }

  Term priority(Registers& registers) {
    const Colours all = (Colours{1} << colours_.size()) - 1;
    std::vector<std::set<Colours>> levels;
    for (std::set level = {all}; !level.empty();) {
      std::size_t width = 0;
      std::set<Colours> below;
      for (const Colours node : level) {
        width = std::max(width, children_of(node).size());
        below.insert(children_of(node).begin(), children_of(node).end());
      }
      counters_.push_back(width > 1 ? registers.add_number("branch", static_cast<std::uint32_t>(width - 1))
                                    : terms::constant(0));
      levels.push_back(std::exchange(level, std::move(below)));
    }
    const std::size_t height = levels.size() - 1;
    const std::size_t top = height + ((height % 2 == 0) == accepts(acceptance_, all) ? 0 : 1);
    std::map<Colours, Outputs> below;
    for (std::size_t depth = levels.size(); depth-- > 0;) {
      std::map<Colours, Outputs> level;
      for (const Colours node : levels[depth])
        level.emplace(node, outputs_of(node, depth, top - depth, below));
      below = std::move(level);
    }
    const Outputs& root = below.at(all);
    for (std::size_t depth = 0; depth < counters_.size(); ++depth) {
      if (!is_number(counters_[depth])) registers.set_next(counters_[depth], root[depth]);
    }
    return root.back();
  }

 private:
  using Colours = std::uint64_t;
  /// If the branch passes a node: the next value of each counter from its depth on, and last the priority.
  using Outputs = Terms;

  static constexpr std::size_t max_colours = 63;

  [[noreturn]] static void refuse() {
    throw TooLarge("the formula combines too many conditions on what happens infinitely often");
  }

  void number_colours(const Acceptance& acceptance) {
    for (const Acceptance& operand : acceptance.operands) number_colours(operand);
    if (!acceptance.operands.empty() || bits_.contains(acceptance.term)) return;
    if (colours_.size() == max_colours) refuse();
    bits_.emplace(acceptance.term, Colours{1} << colours_.size());
    colours_.push_back(acceptance.term);
  }

  bool accepts(const Acceptance& acceptance, Colours recurring) {
    constexpr std::size_t max_steps = 20'000'000;
    budget_.poll(4);
    if (++steps_ > max_steps) refuse();
    const auto holds = [&](const Acceptance& operand) { return accepts(operand, recurring); };
    if (acceptance.kind == Kind::all) return std::ranges::all_of(acceptance.operands, holds);
    if (acceptance.kind == Kind::any) return std::ranges::any_of(acceptance.operands, holds);
    return ((recurring & bits_.at(acceptance.term)) != 0) == (acceptance.kind == Kind::recurs);
  }

  /// Subsets of `colours` that get the verdict, among them all the largest.
  std::set<Colours> subsets(const Acceptance& acceptance, Colours colours, bool verdict) {
    if (accepts(acceptance, colours) == verdict) return {colours};
    std::set<Colours> found;
    if (acceptance.operands.empty()) {
      const Colours bit = bits_.at(acceptance.term);
      if ((colours & bit) != 0) found.insert(colours & ~bit);
      return found;
    }
    const bool needs_each = (acceptance.kind == Kind::all) == verdict;
    for (const Acceptance& operand : acceptance.operands) {
      if (accepts(operand, colours) == verdict) continue;
      for (const Colours fewer : subsets(operand, colours, verdict))
        found.merge(subsets(acceptance, fewer, verdict));
      if (needs_each) break;
    }
    return found;
  }

  const std::vector<Colours>& children_of(Colours node) {
    constexpr std::size_t max_nodes = 5000;
    const auto [entry, is_new] = children_.try_emplace(node);
    if (children_.size() > max_nodes) refuse();
    if (!is_new) return entry->second;
    const std::set<Colours> candidates = subsets(acceptance_, node, !accepts(acceptance_, node));
    budget_.poll(candidates.size() * candidates.size());
    std::ranges::copy_if(candidates, std::back_inserter(entry->second), [&](Colours one) {
      return std::ranges::none_of(candidates,
                                  [&](Colours other) { return one != other && (one & ~other) == 0; });
    });
    return entry->second;
  }

  Outputs outputs_of(Colours node, std::size_t depth, std::size_t priority,
                     const std::map<Colours, Outputs>& below) {
    Outputs outputs(counters_.size(), terms::constant(0));
    outputs.push_back(terms::constant(priority));
    const std::vector<Colours>& children = children_of(node);
    for (std::size_t output = depth; output < outputs.size() && !children.empty(); ++output) {
      Terms by_child;
      for (const Colours child : children) {
        budget_.poll(256);
        const std::size_t place = by_child.size();
        const Term passes_on = shows_any(node & ~child);
        by_child.push_back(output == depth ? choose(passes_on, terms::constant((place + 1) % children.size()),
                                                    terms::constant(place))
                                           : choose(passes_on, outputs[output], below.at(child)[output]));
      }
      outputs[output] = select(counters_[depth], by_child);
    }
    return outputs;
  }

  [[nodiscard]] Term shows_any(Colours colours) const {
    Terms parts;
    for (; colours != 0; colours &= colours - 1)
      parts.push_back(colours_[static_cast<std::size_t>(std::countr_zero(colours))]);
    return any_of(parts);
  }

  const Acceptance& acceptance_;
  Budget& budget_;
  Terms colours_;
  terms::TermMap<Colours> bits_;
  std::map<Colours, std::vector<Colours>> children_;
  /// By depth; 0 where no node has a choice.
  Terms counters_;
  std::size_t steps_ = 0;
};

}  // namespace

Acceptance negation(Acceptance acceptance) {
  for (Acceptance& operand : acceptance.operands) operand = negation(std::move(operand));
  switch (acceptance.kind) {
    case Kind::settles: acceptance.term = !acceptance.term; break;
    case Kind::recurs: acceptance.kind = Kind::ceases; break;
    case Kind::ceases: acceptance.kind = Kind::recurs; break;
    case Kind::all: acceptance.kind = Kind::any; break;
    case Kind::any: acceptance.kind = Kind::all; break;
  }
  return acceptance;
}

Acceptance conjunction(const std::vector<Acceptance>& operands, Registers& registers) {
  std::map<Kind, Terms> terms_by_kind;
  Acceptance result = {Kind::all};
  for (const Acceptance& operand : operands) {
    for (const Acceptance& part : operand.kind == Kind::all ? operand.operands : std::vector{operand}) {
      if (part.kind == Kind::any) {
        result.operands.push_back(part);
      } else if (Terms& same = terms_by_kind[part.kind]; std::ranges::count(same, part.term) == 0) {
        same.push_back(part.term);
      }
    }
  }
  if (terms_by_kind.contains(Kind::recurs))
    result.operands.push_back({Kind::recurs, in_turn(terms_by_kind[Kind::recurs], registers)});
  if (terms_by_kind.contains(Kind::ceases))
    result.operands.push_back({Kind::ceases, any_of(terms_by_kind[Kind::ceases])});
  const Term settling = all_of(terms_by_kind[Kind::settles]);
  if (result.operands.empty()) return {Kind::settles, settling};
  require_also(result, settling);
  return result.operands.size() == 1 ? result.operands[0] : result;
}

Term priority_for(const Acceptance& acceptance, Registers& registers, Budget& budget) {
  if (acceptance.kind == Kind::settles)
    return choose(acceptance.term, terms::constant(0), terms::constant(1));
  return ZielonkaTree(acceptance, budget).priority(registers);
}

}  // namespace haven::temporal
