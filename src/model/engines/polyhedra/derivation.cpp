#include "model/engines/polyhedra/derivation.hpp"

namespace haven::model::polyhedral {

Stage recurrence(const Term& set, const Level& level, Stages inner, const Game& game) {
  Stage stage = {Stage::Kind::recur, set, std::move(inner)};
  stage.visits = set & at_most(terms::constant(level.least_priority), game.priority);
  stage.priority = level.least_priority;
  return stage;
}

Stages Derivation::stages(const FactIds& wanted, const ControlGraph& graph, std::size_t depth) const {
  std::vector<bool> is_needed(size(), false);
  for (const FactId fact : wanted) is_needed[fact] = true;
  for (FactId fact = size(); fact-- > 0;) {
    if (!is_needed[fact]) continue;
    for (const FactId earlier : facts_[fact].needs) is_needed[earlier] = true;
  }
  return stages(0, size(), depth, is_needed, graph);
}

Stages Derivation::stages(FactId first, FactId end, std::size_t depth, const std::vector<bool>& is_needed,
                          const ControlGraph& graph) const {
  const Layout& layout = graph.layout();
  Stages stages;
  for (FactId index = first; index < end; ++index) {
    const Fact& fact = facts_[index];
    if (!is_needed[index] || fact.depth != depth || !fact.kind) continue;
    auto states = fact.states;
    for (; fact.kind == Stage::Kind::extend && index + 1 < end && facts_[index + 1].kind == fact.kind &&
           facts_[index + 1].batch == fact.batch;
         ++index) {
      if (is_needed[index + 1])
        states.front().second.push_back(facts_[index + 1].states.front().second.front());
    }
    Terms sets;
    for (const auto& [location, parts] : states)
      sets.push_back(graph.term_of(location, layout.term_of(parts)));
    Stage& stage = stages.emplace_back(Stage{*fact.kind, any_of(sets)});
    if (fact.kind < Stage::Kind::recur) continue;
    stage.inner = this->stages(fact.first_inner, index, depth + 1, is_needed, graph);
    if (fact.kind == Stage::Kind::recur) {
      stage = recurrence(stage.set, graph.levels()[fact.level], std::move(stage.inner), graph.game());
      continue;
    }
    stage.rank = layout.term_of(fact.ranking.pieces.front());
    for (const Affine& piece : std::span(fact.ranking.pieces).subspan(1)) {
      const Term value = layout.term_of(piece);
      stage.rank = choose(fact.ranking.is_least ? at_most(stage.rank, value) : at_most(value, stage.rank),
                          stage.rank, value);
    }
    stage.step = layout.term_of(fact.ranking.step);
  }
  return stages;
}

}  // namespace haven::model::polyhedral
