#include "model/engines/tree_learner.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <ranges>
#include <utility>

#include "terms/evaluate.hpp"

namespace haven::model {
namespace {

/// Of a group with these two counts, times its size.
double entropy(double in, double out) {
  const auto part = [&](double count) { return count == 0 ? 0 : -count * std::log(count / (in + out)); };
  return part(in) + part(out);
}

}  // namespace

std::vector<std::size_t> excluded_by(const std::vector<Constraints::Implication>& implications,
                                     std::size_t count) {
  std::vector<std::size_t> excluded;
  std::vector<bool> is_excluded(count, false);
  for (std::size_t before = 1; std::exchange(before, excluded.size()) != excluded.size();) {
    for (const auto& [source, targets] : std::views::reverse(implications)) {
      if (is_excluded[source] ||
          !std::ranges::all_of(targets, [&](std::size_t target) { return is_excluded[target]; })) {
        continue;
      }
      is_excluded[source] = true;
      excluded.push_back(source);
    }
  }
  return excluded;
}

// Cells that are not excluded can all be in together. So whenever a tree breaks an implication, its source
// and one such target are labelled in, and the tree is grown again.
std::optional<Term> TreeLearner::conjecture(const std::vector<Values>& states,
                                            const Constraints& constraints) {
  const Constraints sample = over_cells(states, constraints);
  labels_.assign(signatures_.size(), Label::open);
  for (const std::size_t cell : excluded_by(sample.implications, labels_.size())) labels_[cell] = Label::out;
  for (const std::size_t cell : sample.positive) {
    if (std::exchange(labels_[cell], Label::in) == Label::out) return std::nullopt;
  }
  Cells all(labels_.size());
  std::iota(all.begin(), all.end(), 0);
  while (true) {
    std::vector<bool> accepted(labels_.size(), false);
    Term tree = grow(all, accepted);
    bool is_consistent = true;
    for (const auto& [source, targets] : sample.implications) {
      if (!accepted[source] ||
          std::ranges::any_of(targets, [&](std::size_t cell) { return accepted[cell]; })) {
        continue;
      }
      const std::size_t target =
          *std::ranges::find_if(targets, [&](std::size_t cell) { return labels_[cell] != Label::out; });
      labels_[source] = labels_[target] = Label::in;
      accepted[target] = true;
      is_consistent = false;
    }
    if (is_consistent) return tree;
  }
}

Constraints TreeLearner::over_cells(const std::vector<Values>& states, Constraints constraints) {
  while (cell_of_state_.size() < states.size()) {
    budget_.poll(16 * predicates_.size());
    terms::Evaluator value(states[cell_of_state_.size()]);
    std::vector<bool> signature;
    for (const Term& predicate : predicates_) signature.push_back(value.holds(predicate));
    const auto [entry, is_new] = cell_numbers_.try_emplace(std::move(signature), signatures_.size());
    if (is_new) signatures_.push_back(&entry->first);
    cell_of_state_.push_back(entry->second);
  }
  for (std::size_t& state : constraints.positive) state = cell_of_state_[state];
  for (auto& [source, targets] : constraints.implications) {
    source = cell_of_state_[source];
    for (std::size_t& target : targets) target = cell_of_state_[target];
  }
  return constraints;
}

Term TreeLearner::grow(const Cells& cells, std::vector<bool>& accepted) {
  const auto has = [&](Label label) {
    return std::ranges::any_of(cells, [&](std::size_t cell) { return labels_[cell] == label; });
  };
  if (!has(Label::in) || !has(Label::out)) {
    const bool is_in = !has(Label::out);
    for (const std::size_t cell : cells) accepted[cell] = is_in;
    return terms::truth(is_in);
  }
  budget_.poll(cells.size() * predicates_.size());
  const std::size_t predicate = best_split(cells);
  Cells yes;
  Cells no;
  for (const std::size_t cell : cells) ((*signatures_[cell])[predicate] ? yes : no).push_back(cell);
  const Term then = grow(yes, accepted);
  return choose(predicates_[predicate], then, grow(no, accepted));
}

// The greatest gain of information. Ties go to the earlier, simpler predicate.
std::size_t TreeLearner::best_split(const Cells& cells) const {
  std::size_t best = 0;
  double least = std::numeric_limits<double>::infinity();
  for (std::size_t predicate = 0; predicate < predicates_.size(); ++predicate) {
    std::array<double, 4> counts = {};
    for (const std::size_t cell : cells) {
      if (labels_[cell] == Label::open) continue;
      counts.at(((*signatures_[cell])[predicate] ? 2U : 0U) + (labels_[cell] == Label::in ? 1U : 0U)) += 1;
    }
    if (counts[0] + counts[1] == 0 || counts[2] + counts[3] == 0) continue;
    const double remaining = entropy(counts[0], counts[1]) + entropy(counts[2], counts[3]);
    if (remaining >= least - 1e-9) continue;
    least = remaining;
    best = predicate;
  }
  return best;
}

}  // namespace haven::model
