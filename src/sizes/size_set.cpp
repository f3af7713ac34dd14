#include "sizes/size_set.hpp"

#include <algorithm>
#include <numeric>

namespace haven::sizes {
namespace {

using terms::constant;
using terms::Term;

/// The states after 1, 2, 3, ... letters, until a set of them comes again.
template <class Automaton, class Successors>
SizeSet sizes_by_subsets(const Automaton& automaton, Successors successors, Budget& budget) {
  std::vector<std::vector<State>> targets;
  targets.reserve(automaton.size());
  for (State state = 0; state < automaton.size(); ++state) targets.push_back(successors(state));
  SequenceNumbering<State> subsets;
  std::vector<bool> members;
  for (std::vector<State> states = {0};;) {
    std::vector<State> next;
    for (const State state : states) next.insert(next.end(), targets[state].begin(), targets[state].end());
    budget.poll(8 + next.size());
    std::ranges::sort(next);
    next.erase(std::ranges::unique(next).begin(), next.end());
    if (const auto [number, is_new] = subsets.insert(next); !is_new)
      return SizeSet(members, members.size() - number);
    members.push_back(std::ranges::any_of(next, [&](State state) { return automaton.accepting(state); }));
    states = std::move(next);
  }
}

/// Whether each remainder belongs to the set, if that is the same for all the sizes from `first` to `end`
/// that matter.
using Remainders = std::vector<std::optional<bool>>;

std::optional<Remainders> remainders_of(const SizeSet& set, const SizeSet& context, std::size_t period,
                                        std::size_t first, std::size_t end) {
  Remainders remainders(period);
  for (std::size_t size = first; size < end; ++size) {
    if (!context.contains(size)) continue;
    if (remainders[size % period].value_or(set.contains(size)) != set.contains(size)) return std::nullopt;
    remainders[size % period] = set.contains(size);
  }
  return remainders;
}

Term remainder_condition(const Term& size, const Remainders& remainders) {
  const bool lists_members = std::ranges::count(remainders, true) <= std::ranges::count(remainders, false);
  terms::Terms listed;
  for (std::size_t rest = 0; rest < remainders.size(); ++rest) {
    if (remainders[rest] != lists_members) continue;
    const Term has_rest = equal(remainder(size, remainders.size()), constant(rest));
    listed.push_back(lists_members ? has_rest : !has_rest);
  }
  return lists_members ? any_of(listed) : all_of(listed);
}

}  // namespace

SizeSet::SizeSet(std::vector<bool> members, std::size_t period)
    : members_(std::move(members)), period_(period) {
  const std::size_t start = members_.size() - period;
  for (period_ = 1; period_ < period; ++period_) {
    bool repeats = period % period_ == 0;
    for (std::size_t size = start + period_; repeats && size < members_.size(); ++size)
      repeats = members_[size] == members_[size - period_];
    if (repeats) break;
  }
  while (members_.size() > period_ && members_.back() == members_[members_.size() - 1 - period_])
    members_.pop_back();
}

SizeSet SizeSet::from(std::size_t least) {
  std::vector<bool> members(least, false);
  members.push_back(true);
  return SizeSet(std::move(members));
}

SizeSet SizeSet::of(const Dfa& words, Budget& budget) {
  const auto successors = [&](State state) {
    std::vector<State> targets;
    for (Letter letter = 0; letter < words.letters(); ++letter) {
      const State target = words.next(state, letter);
      if (target != automata::sink && std::ranges::find(targets, target) == targets.end())
        targets.push_back(target);
    }
    return targets;
  };
  return sizes_by_subsets(words, successors, budget);
}

SizeSet SizeSet::of(const TrackAutomaton& words, Budget& budget) {
  return sizes_by_subsets(words, [&](State state) { return words.successors(state); }, budget);
}

bool SizeSet::contains(std::size_t size) const {
  const std::size_t start = members_.size() - period_;
  return members_[size < start ? size : start + ((size - start) % period_)];
}

std::optional<std::size_t> SizeSet::first() const {
  const auto found = std::ranges::find(members_, true);
  return found == members_.end() ? std::nullopt : std::optional<std::size_t>(found - members_.begin());
}

SizeSet SizeSet::operator~() const {
  SizeSet result = *this;
  result.members_.flip();
  return result;
}

SizeSet SizeSet::operator&(const SizeSet& other) const {
  const std::size_t period = std::lcm(period_, other.period_);
  std::vector<bool> members(std::max(members_.size(), other.members_.size()) + period);
  for (std::size_t size = 0; size < members.size(); ++size)
    members[size] = contains(size) && other.contains(size);
  return SizeSet(std::move(members), period);
}

Dfa SizeSet::words(std::size_t letters) const {
  Dfa dfa(letters, members_.size() + 1);
  for (State state = 0; state < dfa.size(); ++state) {
    const auto next = static_cast<State>(state < members_.size() ? state + 1 : dfa.size() - period_);
    dfa.set_accepting(state, state > 0 && members_[state - 1]);
    for (Letter letter = 0; letter < letters; ++letter) dfa.set_next(state, letter, next);
  }
  return dfa;
}

// From a threshold on, only the remainder counts. The members below it are listed as intervals.
Term SizeSet::condition(const Term& size, const SizeSet& context) const {
  const std::size_t settled = std::max(members_.size(), context.members_.size());
  const std::size_t cycle = std::lcm(period_, context.period_);
  std::optional<Remainders> found;
  for (std::size_t period = 1; !found; ++period)
    found = remainders_of(*this, context, period, settled, settled + (cycle * period));
  const Remainders& remainders = *found;
  std::vector<std::size_t> early;  // The sizes that matter, up to the last one that breaks the pattern.
  for (std::size_t one = settled; one-- > 0;) {
    if (context.contains(one) && (!early.empty() || remainders[one % remainders.size()] != contains(one)))
      early.push_back(one);
  }
  std::ranges::reverse(early);
  Term rest = remainder_condition(size, remainders);
  if (early.empty()) return rest;
  const SizeSet later = context & *this & from(early.back() + 1);
  terms::Terms cases;
  for (std::size_t at = 0; at < early.size(); ++at) {
    if (!contains(early[at])) continue;
    const std::size_t low = early[at];
    while (at + 1 < early.size() && contains(early[at + 1])) ++at;
    const Term lower = low == early.front() ? Term() : at_most(constant(low), size);
    const Term upper = (context & from(early[at] + 1)).first() ? at_most(size, constant(early[at])) : Term();
    cases.push_back(low == early[at] ? equal(size, constant(low)) : lower & upper);
  }
  if (const auto threshold = later.first()) cases.push_back(at_most(constant(*threshold), size) & rest);
  return any_of(cases);
}

SizeSet SizeSet::extrapolated(const SizeSet& context) const {
  constexpr std::size_t least_evidence = 3;
  const std::size_t end = context.members_.size() - 1;
  for (std::size_t period = 1; 2 * period <= end; ++period) {
    const std::size_t first = std::min(end / 2, end - std::min(end, std::max(least_evidence, 2 * period)));
    const auto remainders = remainders_of(*this, context, period, first, end);
    if (!remainders) continue;
    std::vector<bool> members(end + period);
    for (std::size_t size = 0; size < members.size(); ++size)
      members[size] = size < end ? contains(size) : (*remainders)[size % period].value_or(false);
    return SizeSet(std::move(members), period);
  }
  return *this;
}

}  // namespace haven::sizes
