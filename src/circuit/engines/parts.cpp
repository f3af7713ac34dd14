#include "circuit/engines/parts.hpp"

#include <map>
#include <numeric>

namespace haven::circuit {
namespace {

constexpr std::size_t max_parts = 1024;
/// An error with more disjuncts than this is not split further by distributing.
constexpr std::size_t max_spread = 8;

/// The error as a disjunction. An error under assumptions has the form `a and (b or c or ...)`, so a
/// conjunction is distributed over its widest disjunction.
Signals disjuncts(Aig& aig, Signal error, Budget& budget) {
  Signals parts;
  const Signals outer = conjuncts(aig, !error);
  if (outer.size() > max_parts) return {error};
  for (const Signal negation : outer) {
    Signals factors = conjuncts(aig, !negation);
    Signals widest;
    Signal spread = always;
    const bool may_spread = factors.size() <= max_parts && outer.size() <= max_spread;
    for (const Signal factor : may_spread ? factors : Signals()) {
      budget.poll(aig.size() / 64);
      Signals options = conjuncts(aig, !factor);
      if (options.size() <= std::max<std::size_t>(widest.size(), 2)) continue;
      widest = std::move(options);
      spread = factor;
    }
    if (widest.empty() || parts.size() + widest.size() > max_parts) {
      parts.push_back(!negation);
      continue;
    }
    std::erase(factors, spread);
    const Signal rest = aig.all_of(factors);
    for (const Signal option : widest) parts.push_back(aig.both(rest, !option));
  }
  return parts;
}

}  // namespace

std::vector<Group> split_error(Game& game, Budget& budget) {
  std::vector<Part> parts;
  for (const Signal error : disjuncts(game.aig, game.error, budget)) {
    budget.poll(game.aig.size());
    parts.push_back({error, influences(game, {&error, 1})});
    std::ranges::sort(parts.back().leaves);
  }
  std::ranges::stable_sort(parts, std::greater(), [](const Part& part) { return part.leaves.size(); });
  // A part whose leaves are all among another part's is merged into that, as solving it alone would gain
  // nothing.
  std::vector<Part> merged;
  for (Part& part : parts) {
    budget.poll(merged.size() * part.leaves.size());
    const auto host = std::ranges::find_if(
        merged, [&](const Part& other) { return std::ranges::includes(other.leaves, part.leaves); });
    if (host == merged.end()) {
      merged.push_back(std::move(part));
    } else {
      host->error = game.aig.either(host->error, part.error);
    }
  }
  std::ranges::reverse(merged);
  // Parts that read a common control get the same leader, and form a group.
  std::vector<std::size_t> leaders(merged.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  std::map<std::size_t, std::size_t> first_reader;
  for (std::size_t index = 0; index < merged.size(); ++index) {
    for (const std::size_t control : merged[index].leaves) {
      if (control < game.first_control()) continue;
      budget.poll(leaders.size());
      const std::size_t joined = leaders[first_reader.try_emplace(control, index).first->second];
      if (joined != index) std::ranges::replace(leaders, joined, index);
    }
  }
  std::vector<Group> groups(merged.size());
  for (std::size_t index = 0; index < merged.size(); ++index) {
    groups[leaders[index]].push_back(std::move(merged[index]));
  }
  std::erase_if(groups, [](const Group& group) { return group.empty(); });
  return groups;
}

}  // namespace haven::circuit
