#include "language/expansion/objective.hpp"

#include <fmt/core.h>

namespace haven::language {
namespace {

using terms::constant;
using terms::Sort;
using terms::Term;
using terms::Terms;

Term one_if(const Term& condition) { return choose(condition, constant(1), constant(0)); }

std::vector<Memory> reach_each(const Terms& sets, Declarer& declarer, model::Game& game) {
  std::vector<Memory> memory;
  Terms visited;
  for (const Term& set : sets) {
    const Term before = declarer.add_hidden(fmt::format("visited{}", memory.size() + 1), Sort::boolean);
    memory.push_back({before, terms::truth(false), visited.emplace_back(before | set)});
  }
  game.targets = all_of(visited);
  return memory;
}

// The latest appearance record of graph/product.cpp, as each colour's place in it.
std::vector<Memory> muller(const Terms& seen, const ModelObjective& objective, Declarer& declarer,
                           model::Game& game) {
  Terms places;
  for (const Expression& name : objective.expressions) {
    places.push_back(declarer.add_hidden(fmt::format("recency_{}", name.token.text), Sort::integer));
    declarer.set_range(places.back(), 0, seen.size() - 1);
  }
  std::vector<Memory> memory;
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
  for (const auto& combination : objective.accepted) {
    Terms matches = spanned;
    for (std::size_t colour = 0; colour < seen.size(); ++colour) {
      if (std::ranges::find(combination, colour) == combination.end()) matches[colour] = !matches[colour];
    }
    is_accepted.push_back(all_of(matches));
  }
  game.priority = (2 * sum(depth)) + one_if(!any_of(is_accepted));
  return memory;
}

std::vector<Memory> automaton(const Terms& guards, const AutomatonSyntax& syntax, Declarer& declarer,
                              model::Game& game) {
  const Term state = declarer.add_hidden("automaton", Sort::integer, syntax.names.all());
  declarer.set_range(state, 0, syntax.states.size() - 1);
  Terms successors;
  Terms priorities;
  for (std::size_t index = 0; index < syntax.states.size(); ++index) {
    const auto& transitions = syntax.states[index].transitions;
    Term next = constant(transitions.back().target);
    for (std::size_t i = transitions.size(); i-- > 0;) {
      const auto guard = transitions[i].guard;
      next = choose(guard ? guards[*guard] : Term(), constant(transitions[i].target), next);
    }
    const Term is_here = equal(state, constant(index));
    successors.push_back(choose(is_here, next, constant(0)));
    priorities.push_back(choose(is_here, constant(syntax.states[index].priority), constant(0)));
  }
  game.priority = sum(priorities);
  return {{state, constant(0), sum(successors)}};
}

}  // namespace

ModelObjective read_model_objective(Tokens& tokens) {
  ModelObjective objective = {tokens.take()};
  auto& expressions = objective.expressions;
  if (is(objective.keyword, "automaton")) {
    objective.automaton = read_automaton(tokens, [&] { expressions.push_back(read_expression(tokens)); });
    for (const auto& state : objective.automaton.states) {
      if (state.transitions.back().guard) {
        tokens.fail(state.name, "this state's last target must have no 'if'");
      }
    }
  } else if (is(objective.keyword, "muller")) {
    Names names;
    for (const auto& combination : read_combinations(tokens)) {
      auto& indices = objective.accepted.emplace_back();
      for (const Token& name : combination) {
        const auto [index, is_new] = names.insert(name.text);
        if (is_new) expressions.push_back({Expression::Form::name, name});
        if (names.size() >= graph::Muller::max_colours) tokens.fail(name, graph::Muller::too_many_names);
        indices.push_back(index);
      }
    }
  } else {
    objective.is_min = is(objective.keyword, "parity") && read_is_min(tokens);
    objective.has_each = is(objective.keyword, "reach") && tokens.skip("each");
    for (bool more = true; more; more = objective.has_each && tokens.skip(",")) {
      expressions.push_back(read_expression(tokens));
    }
  }
  return objective;
}

std::vector<Memory> elaborate_objective(const ModelObjective& objective, Elaborator& elaborator,
                                        Declarer& declarer, model::Game& game) {
  const Token& keyword = objective.keyword;
  game.goal = model::Goal::parity;
  if (is(keyword, "parity")) {
    game.priority = elaborator.as({Sort::integer}, objective.expressions[0]);
    if (objective.is_min) game.priority = constant(graph::Priorities::max) - game.priority;
    return {};
  }
  Terms sets;
  for (const Expression& expression : objective.expressions) sets.push_back(elaborator.condition(expression));
  if (is(keyword, "muller")) return muller(sets, objective, declarer, game);
  if (is(keyword, "automaton")) return automaton(sets, objective.automaton, declarer, game);
  if (is(keyword, "buchi") || is(keyword, "cobuchi")) {
    game.priority = choose(sets[0], constant(is(keyword, "buchi") ? 2 : 0), constant(1));
    return {};
  }
  game.goal = is(keyword, "safe") ? model::Goal::safety : model::Goal::reachability;
  if (objective.has_each) return reach_each(sets, declarer, game);
  game.targets = is(keyword, "safe") ? !all_of(sets) : sets[0];
  return {};
}

}  // namespace haven::language
