// In each loop a state has a position: 0 where the loop is over, else one more than the first stage that has
// it. She has to lower the position, or keep it where the stage is one to stay in. The checker has shown each
// stage for all starting ranks, so any memory is sound, and a loop that lacks the state is simply left.
#include "model/strategy/stage_policy.hpp"

#include <map>

namespace haven::model {
namespace {

class LoopTable {
 public:
  LoopTable(const Game& game, Policy& policy, Budget& budget)
      : game_(game), policy_(policy), budget_(budget), afterwards_(policy.state, policy.next) {}

  void fill(const Stages& stages) && {
    const Term position = add({}, stages, game_.goal == Goal::parity ? terms::truth(false) : game_.targets);
    policy_.region = at_most(position, terms::constant(stages.size()));
    policy_.progress = loops_[0].progress;
    if (loops_.size() > 1) add_memory();
    policy_.safe = afterwards_(policy_.region) | policy_.progress;
  }

 private:
  struct Scope {
    std::size_t parent = 0;
    std::size_t depth = 0;
    /// The starting ranks as the stages name them, and as the memory has them.
    Terms starts = {};
    Terms remembered = {};
  };
  struct Loop {
    Term progress;
    /// Itself, the one round it, or one within it.
    Term successor;
  };
  /// Entering the loop sets the variable.
  struct Entry {
    std::size_t loop;
    Term variable;
    Term value;
  };

  /// Returns the position in the new loop.
  Term add(const Scope& scope, const Stages& stages, const Term& goal) {
    const std::size_t self = loops_.size();
    loops_.emplace_back();
    policy_.rounds = std::max(policy_.rounds, 2 * scope.depth);
    terms::Substitution known(scope.starts, scope.remembered);
    Terms sets = {goal};
    for (const Stage& stage : stages) {
      budget_.poll(1024);
      sets.push_back(known(stage.kind == Stage::Kind::recur ? stage.set | stage.visits : stage.set));
    }
    Term position = first_of(sets);
    const Term never = terms::constant(-1);
    Terms highest = {never};
    Terms successors = {terms::constant(scope.parent)};
    for (std::size_t index = 0; index < stages.size(); ++index) {
      const Stage& stage = stages[index];
      const bool lasts = stage.kind == Stage::Kind::stay || stage.kind == Stage::Kind::recur;
      highest.push_back(terms::constant(index + (lasts ? 1 : 0)));
      const Term is_earlier = at_most(position, terms::constant(index));
      const Term child = terms::constant(loops_.size());
      Scope inner = {self, scope.depth + 1, scope.starts, scope.remembered};
      if (stage.kind == Stage::Kind::recur) {
        successors.push_back(choose(known(stage.visits), terms::constant(self), child));
        add(inner, stage.inner, is_earlier | known(stage.visits));
      } else if (stage.kind == Stage::Kind::descend) {
        successors.push_back(child);
        const Term descended = begin_descent(stage, known(stage.rank), inner);
        add(inner, stage.inner, is_earlier | descended);
      } else {
        successors.push_back(terms::constant(self));
      }
    }
    highest.push_back(never);
    successors.push_back(successors[0]);
    loops_[self] = {at_most(afterwards_(position), case_at(position, highest)),
                    case_at(position, successors)};
    return position;
  }

  /// For the loop that is added next. Returns what that has to force.
  Term begin_descent(const Stage& stage, const Term& rank, Scope& inner) {
    const Sort sort = stage.rank->sort;
    const auto [slot, is_new] = ranks_.try_emplace({inner.starts.size(), sort});
    if (is_new) slot->second = policy_.add_variable(sort);
    const Number factor = denominator_of(rank);
    entries_.push_back({loops_.size(), slot->second, factor * rank});
    inner.starts.push_back(starting_rank(game_, inner.starts.size(), stage));
    inner.remembered.push_back((1 / factor) * slot->second);
    return terms::Substitution(inner.starts, inner.remembered)(has_descended(stage, inner.starts.back()));
  }

  void add_memory() {
    const Term loop = policy_.add_variable(Sort::integer);
    Terms progress;
    Terms successors;
    for (const Loop& entry : loops_) {
      progress.push_back(entry.progress);
      successors.push_back(entry.successor);
    }
    policy_.progress = case_at(loop, progress);
    const Term successor = case_at(loop, successors);
    policy_.memory = {loop};
    policy_.update = {successor};
    for (const auto& [key, variable] : ranks_) {
      Terms values(loops_.size(), variable);
      for (const Entry& entry : entries_) {
        if (entry.variable == variable) values[entry.loop] = entry.value;
      }
      policy_.memory.push_back(variable);
      policy_.update.push_back(choose(below(loop, successor), case_at(successor, values), variable));
    }
  }

  const Game& game_;
  Policy& policy_;
  Budget& budget_;
  terms::Substitution afterwards_;
  /// Each comes before those within it.
  std::vector<Loop> loops_;
  std::vector<Entry> entries_;
  /// By the number of enclosing descents.
  std::map<std::pair<std::size_t, Sort>, Term> ranks_;
};

}  // namespace

void follow_stages(const Game& game, const Stages& stages, Policy& policy, Budget& budget) {
  LoopTable(game, policy, budget).fill(stages);
}

}  // namespace haven::model
