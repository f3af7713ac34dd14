#include "model/strategy/stage_strategy.hpp"

#include "terms/evaluate.hpp"
#include "terms/rewrite.hpp"

namespace haven::model {

Term StageStrategy::next_set(Values state) {
  while (true) {
    const Loop loop = loops_.back();
    state.resize(game_->variables.size());
    state.insert(state.end(), loop.ranks.begin(), loop.ranks.end());
    terms::Evaluator value(state);
    if (value.holds(loop.goal)) {
      loops_.pop_back();
      continue;
    }
    const auto with_ranks = [&](const Term& set) {
      Terms ranks = variables_in(set);
      std::erase_if(ranks, [&](const Term& variable) { return variable->index < game_->variables.size(); });
      return terms::Substitution(ranks, state)(set);
    };
    Terms earlier = {loop.goal};
    auto stage = loop.stages->begin();
    for (; stage != loop.stages->end() && !value.holds(stage->set); ++stage) {
      if (stage->kind == Stage::Kind::force) earlier.clear();
      earlier.push_back(stage->set);
    }
    const Term won = any_of(earlier);
    if (stage == loop.stages->end()) return terms::truth(false);
    if (stage->kind <= Stage::Kind::extend) return with_ranks(won);
    if (stage->kind == Stage::Kind::descend) {
      loops_.push_back({&stage->inner,
                        won | has_descended(*stage, starting_rank(*game_, loop.ranks.size(), *stage)),
                        loop.ranks});
      loops_.back().ranks.push_back(value(stage->rank));
    } else if (stage->kind == Stage::Kind::stay || value.holds(stage->visits)) {
      return with_ranks(won | stage->set);
    } else {
      loops_.push_back({&stage->inner, won | stage->visits, loop.ranks});
    }
  }
}

}  // namespace haven::model
