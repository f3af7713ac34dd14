// The engine `learn-rpni`: the paper's second learner, after Oncina and García's algorithm RPNI.
//
// It picks a finite set of words that is consistent with the sample, and builds its prefix tree. Then it
// merges states of the tree greedily, and undoes each merge that breaks the sample. So every conjecture is
// consistent, and takes polynomial time. But it need not be a smallest automaton, and the loop need not end.
//
// The paper asks a SAT solver for the finite set. Here it is enough to add what the implications ask for,
// since each has one premise and the words that would lead to a negative one are known beforehand.
#include <cassert>

#include "automata/search.hpp"
#include "words/engines/engines.hpp"
#include "words/engines/teacher.hpp"

namespace haven::words {
namespace {

/// Whether the set agrees with the implication. If a universal one has too many successors to list, this
/// checks only the one that the teacher named.
bool is_satisfied(const Implication& implication, const Dfa& set, Budget& budget) {
  budget.poll(implication.word.size());
  if (!set.accepts(implication.word)) return true;
  const auto is_accepted = [&](const Word& word) { return set.accepts(word); };
  if (implication.is_universal) return std::ranges::all_of(implication.listed, is_accepted);
  if (implication.lists_all) return std::ranges::any_of(implication.listed, is_accepted);
  return shortest_in_both(implication.successors, set, budget).has_value();
}

/// The prefix tree of the positive words and of what they imply.
Dfa consistent_tree(const Sample& sample, const Excluded& excluded, Budget& budget) {
  Dfa tree(sample.letters);
  const auto accept = [&](const Word& word) { tree.set_accepting(tree.add_path(word)); };
  std::ranges::for_each(sample.positive, accept);
  for (bool grew = true; grew;) {
    grew = false;
    for (const Implication& implication : sample.implications) {
      if (is_satisfied(implication, tree, budget)) continue;
      grew = true;
      if (implication.is_universal) {
        std::ranges::for_each(implication.listed, accept);
      } else {
        const std::optional<Word> successor = shortest_outside(implication.successors, excluded.set, budget);
        assert(successor.has_value());  // Otherwise the implication's own word would be excluded.
        accept(successor.value_or(Word()));
      }
    }
  }
  return tree;
}

/// Red-blue state merging. The red states form the automaton so far. A blue state is a child of a red one and
/// the root of a subtree. It is merged into the first red state that keeps the sample satisfied, or turns
/// red.
class StateMerger {
 public:
  StateMerger(Dfa tree, const Sample& sample, Budget& budget)
      : dfa_(std::move(tree)), sample_(sample), budget_(budget) {}

  Dfa run() && {
    std::vector<State> red = {0};
    std::vector<bool> is_red(dfa_.size(), false);
    is_red[0] = true;
    for (std::size_t next = 0; next < red.size() * dfa_.letters();) {
      const std::size_t at = next++;
      budget_.poll();
      const State parent = red[at / dfa_.letters()];
      const auto letter = static_cast<Letter>(at % dfa_.letters());
      const State child = dfa_.next(parent, letter);
      if (child == sink || is_red[child]) continue;
      if (std::ranges::any_of(red, [&](State into) { return try_merge(parent, letter, into); })) {
        next = 0;  // The merge may have given an earlier red state a new child.
      } else {
        red.push_back(child);
        is_red[child] = true;
      }
    }
    return std::move(dfa_);
  }

 private:
  /// Redirects a transition to `into` and folds the subtree it led to in there, unless that breaks the
  /// sample.
  bool try_merge(State parent, Letter letter, State into) {
    const State child = dfa_.next(parent, letter);
    added_transitions_.clear();
    added_accepting_.clear();
    dfa_.set_next(parent, letter, into);
    fold(child, into);
    if (is_consistent()) return true;
    for (const auto& [state, added] : added_transitions_) dfa_.set_next(state, added, sink);
    for (const State state : added_accepting_) dfa_.set_accepting(state, false);
    dfa_.set_next(parent, letter, child);
    return false;
  }

  void fold(State root, State into) {
    std::vector<std::pair<State, State>> pending = {{root, into}};
    while (!pending.empty()) {
      budget_.poll(dfa_.letters());
      const auto [node, state] = pending.back();
      pending.pop_back();
      if (dfa_.accepting(node) && !dfa_.accepting(state)) {
        dfa_.set_accepting(state);
        added_accepting_.push_back(state);
      }
      for (Letter letter = 0; letter < dfa_.letters(); ++letter) {
        const State child = dfa_.next(node, letter);
        if (child == sink) continue;
        if (dfa_.next(state, letter) != sink) {
          pending.emplace_back(child, dfa_.next(state, letter));
        } else {
          dfa_.set_next(state, letter, child);
          added_transitions_.emplace_back(state, letter);
        }
      }
    }
  }

  bool is_consistent() {
    const auto is_accepted = [&](const Word& word) {
      budget_.poll(word.size());
      return dfa_.accepts(word);
    };
    return std::ranges::none_of(sample_.negative, is_accepted) &&
           std::ranges::all_of(sample_.implications, [&](const Implication& implication) {
             return is_satisfied(implication, dfa_, budget_);
           });
  }

  Dfa dfa_;
  const Sample& sample_;
  Budget& budget_;
  /// What the current merge has changed, so that it can be undone.
  std::vector<std::pair<State, Letter>> added_transitions_;
  std::vector<State> added_accepting_;
};

}  // namespace

Certificate learn_rpni(const Game& game, Budget& budget, Statistics& stats) {
  const auto learner = [&](const Sample& sample) -> std::variant<Dfa, Refutation> {
    const Excluded excluded = excluded_words(sample, budget);
    if (auto refutation = contradiction(sample, excluded)) return std::move(*refutation);
    return StateMerger(consistent_tree(sample, excluded, budget), sample, budget).run();
  };
  return teach(game, nullptr, learner, budget, stats);
}

}  // namespace haven::words
