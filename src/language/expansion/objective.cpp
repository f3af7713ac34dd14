#include "language/expansion/objective.hpp"

#include <fmt/core.h>

namespace haven::language {
namespace {

using terms::constant;
using terms::Sort;
using terms::Term;
using terms::Terms;

Term one_if(const Term& condition) { return choose(condition, constant(1), constant(0)); }

/// A flag for each set remembers that it was visited.
std::vector<HiddenVariable> reach_each(const Terms& sets, VariableTable& variables, model::Game& game) {
  std::vector<HiddenVariable> memory;
  Terms visited;
  for (const Term& set : sets) {
    const Term before = variables.add_hidden(fmt::format("visited{}", memory.size() + 1), Sort::boolean);
    memory.push_back({before, terms::truth(false), visited.emplace_back(before | set)});
  }
  game.targets = all_of(visited);
  return memory;
}

// A latest appearance record (Gurevich and Harrington, 1982), as in graph/product.cpp. It orders the
// conditions, or colours, by how recently each held; a variable for each keeps its place. A state spans the
// colours up to the furthest one that holds in it. In the long run the colours that recur are at the front,
// so they are the largest span that recurs. The priority is twice the span's length, plus one unless the span
// is an accepted set.
std::vector<HiddenVariable> muller(const Terms& seen, const typed::Objective& objective,
                                   VariableTable& variables, model::Game& game) {
  Terms places;
  for (const typed::Expression& name : objective.expressions) {
    places.push_back(variables.add_hidden(fmt::format("recency_{}", name.token.text), Sort::integer));
    variables.set_range(places.back(), 0, seen.size() - 1);
  }
  std::vector<HiddenVariable> memory;
  Terms spanned;
  Terms depth;
  for (std::size_t colour = 0; colour < seen.size(); ++colour) {
    Terms seen_before;
    Terms seen_behind;
    Terms is_spanned = {seen[colour]};
    for (std::size_t other = 0; other < seen.size(); ++other) {
      seen_before.push_back(one_if(seen[other] & below(places[other], places[colour])));
      is_spanned.push_back(seen[other] & below(places[colour], places[other]));
      seen_behind.push_back(one_if(is_spanned.back()));
    }
    memory.push_back({places[colour], constant(colour),
                      choose(seen[colour], sum(seen_before), places[colour] + sum(seen_behind))});
    depth.push_back(one_if(spanned.emplace_back(any_of(is_spanned))));
  }
  Terms is_accepted;
  for (const auto& combination : objective.shape.accepted) {
    Terms matches = spanned;
    for (std::size_t colour = 0; colour < seen.size(); ++colour) {
      if (std::ranges::find(combination, colour) == combination.end()) matches[colour] = !matches[colour];
    }
    is_accepted.push_back(all_of(matches));
  }
  game.priority = (2 * sum(depth)) + one_if(!any_of(is_accepted));
  return memory;
}

/// The product with the automaton, whose state is one more variable.
std::vector<HiddenVariable> automaton(const Terms& guards, const AutomatonSyntax& written,
                                      VariableTable& variables, model::Game& game) {
  const Term state = variables.add_hidden("automaton", Sort::integer, written.names.all());
  variables.set_range(state, 0, written.states.size() - 1);
  Terms successors;
  Terms priorities;
  for (std::size_t index = 0; index < written.states.size(); ++index) {
    const auto& transitions = written.states[index].transitions;
    Term next = constant(transitions.back().target);
    for (std::size_t i = transitions.size(); i-- > 0;) {
      const auto guard = transitions[i].guard;
      next = choose(guard ? guards[*guard] : Term(), constant(transitions[i].target), next);
    }
    const Term is_here = equal(state, constant(index));
    successors.push_back(choose(is_here, next, constant(0)));
    priorities.push_back(choose(is_here, constant(written.states[index].priority), constant(0)));
  }
  game.priority = sum(priorities);
  return {{state, constant(0), sum(successors)}};
}

}  // namespace

std::vector<HiddenVariable> expand_objective(const typed::Objective& objective, Expander& expander,
                                             VariableTable& variables, model::Game& game) {
  using Kind = ObjectiveShape::Kind;
  const Kind kind = objective.shape.kind;
  game.goal = model::Goal::parity;
  if (kind == Kind::parity) {
    game.priority = expander.as(typed::Type::integer(), objective.expressions[0]);
    if (objective.shape.is_min) game.priority = constant(graph::Priorities::max) - game.priority;
    return {};
  }
  Terms sets;
  for (const typed::Expression& expression : objective.expressions)
    sets.push_back(expander.condition(expression));
  if (kind == Kind::muller) return muller(sets, objective, variables, game);
  if (kind == Kind::automaton) return automaton(sets, objective.shape.automaton, variables, game);
  if (kind == Kind::buchi || kind == Kind::cobuchi) {
    game.priority = choose(sets[0], constant(kind == Kind::buchi ? 2 : 0), constant(1));
    return {};
  }
  game.goal = model::Goal::reachability;
  if (kind == Kind::reach_each) return reach_each(sets, variables, game);
  game.targets = sets[0];
  return {};
}

}  // namespace haven::language
