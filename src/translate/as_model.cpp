#include "translate/as_model.hpp"

#include "graph/strategy/memory_states.hpp"
#include "translate/policy.hpp"

namespace haven::translate {
namespace {

terms::Term is_index(const terms::Term& variable, std::size_t count) {
  return at_most(terms::constant(0), variable) & below(variable, terms::constant(count));
}

/// Its move leads along any edge of a vertex of hers.
model::Game arena_as_model(const graph::Game& game, bool has_memory, Budget& budget) {
  std::vector<std::string> names(game.arena.size());
  for (graph::Vertex vertex = 0; vertex < names.size(); ++vertex) names[vertex] = game.names[vertex];
  model::Game result;
  const terms::Term vertex = add_variable(result, {"vertex", names}, terms::Sort::integer);
  result.state = {vertex};
  if (has_memory) result.state.push_back(add_variable(result, {"memory", {}, true}, terms::Sort::integer));
  const terms::Term to = add_variable(result, {"to", names}, terms::Sort::integer);
  terms::Terms edges;
  terms::Terms is_his;
  for (graph::Vertex from = 0; from < game.arena.size(); ++from) {
    terms::Terms targets;
    for (const graph::Vertex target : game.arena.successors(from)) {
      budget.poll(256);
      if (game.arena.owner(from) == 0) targets.push_back(equal(to, terms::constant(target)));
    }
    edges.push_back(any_of(targets));
    is_his.push_back(terms::truth(game.arena.owner(from) == 1));
  }
  result.domain = is_index(vertex, game.arena.size());
  terms::Terms starts;
  for (const graph::Vertex start : game.initial) starts.push_back(equal(vertex, terms::constant(start)));
  result.initial = any_of(starts) & (has_memory ? equal(result.state[1], terms::constant(0)) : terms::Term());
  result.player1_moves = model::case_at(vertex, is_his);
  result.targets = terms::truth(false);
  result.moves = {{"move", 0, {to}, is_index(to, game.arena.size()) & model::case_at(vertex, edges), {to}}};
  return result;
}

terms::Term vertex_term(std::optional<graph::Vertex> vertex) {
  return vertex ? terms::constant(*vertex) : terms::constant(-1);
}

PlayedModel with_memory_as_model(const graph::Game& game, const graph::Certificate& certificate,
                                 Budget& budget) {
  model::Game played = arena_as_model(game, true, budget);
  const std::vector<graph::MemoryState> states = memory_states(game, certificate);
  std::vector<terms::Values> steps;
  std::vector<std::uint32_t> results;
  terms::Terms moves;
  for (const graph::MemoryState& state : states) {
    for (const std::uint32_t next : state.successors) {
      steps.push_back({states[next].vertex, moves.size()});
      results.push_back(next);
    }
    moves.push_back(vertex_term(state.move));
  }
  const terms::Term now = model::look_up(
      played.state, steps, [&](std::size_t index) { return terms::constant(results[index]); },
      terms::constant(-1), budget);
  played.moves[0].next.push_back(now);
  model::Policy policy(played);
  policy.safe = policy.progress = equal(policy.next[0], model::case_at(now, moves));
  return {std::move(played), std::move(policy)};
}

}  // namespace

PlayedModel as_model(const graph::Game& game, const graph::Certificate& certificate, Budget& budget) {
  if (!is_positional(objective_of(game))) return with_memory_as_model(game, certificate, budget);
  model::Game played = arena_as_model(game, false, budget);
  terms::Terms is_won;
  terms::Terms moves;
  for (graph::Vertex vertex = 0; vertex < game.arena.size(); ++vertex) {
    is_won.push_back(terms::truth(certificate.gives(vertex, 0)));
    moves.push_back(vertex_term(
        certificate.gives(vertex, 0) ? winning_move(game, certificate.solution, vertex) : std::nullopt));
  }
  model::Policy policy(played);
  const terms::Term move = model::case_at(played.state[0], moves);
  policy.safe = at_most(terms::constant(0), move) & model::case_at(policy.next[0], is_won);
  const auto* reach = std::get_if<graph::Reach>(&objective_of(game));
  policy.progress = reach != nullptr && reach->player == 1 ? policy.safe : equal(policy.next[0], move);
  return {std::move(played), std::move(policy)};
}

PlayedModel as_model(const circuit::Game& game, const circuit::Certificate& certificate, Budget& budget) {
  model::Game played;
  terms::Terms leaves;
  for (const std::string& name : game.names)
    leaves.push_back(add_variable(played, {name}, terms::Sort::boolean));
  const auto first_control = leaves.begin() + static_cast<std::ptrdiff_t>(game.first_control());
  played.state.assign(leaves.begin(), first_control);
  played.player1_moves = played.targets = terms::truth(false);
  model::Move move = {"set",
                      0,
                      {first_control, leaves.end()},
                      to_terms(game.aig, {!game.error}, leaves, budget)[0],
                      played.state};
  std::ranges::copy(to_terms(game.aig, game.next, leaves, budget), move.next.begin());
  played.moves = {move};
  model::Policy policy(played);
  circuit::Signals claims = {certificate.winning_set};
  for (const auto& function : certificate.controls) claims.push_back(function.value_or(circuit::never));
  const terms::Terms formulas = to_terms(certificate.logic, claims, leaves, budget);
  policy.stay_in(formulas[0], policy.afterwards(formulas[0]));
  // Her functions spare `pick` a search.
  for (std::size_t control = 0; control < certificate.controls.size(); ++control) {
    if (certificate.controls[control])
      policy.progress = policy.progress & equal(move.arguments[control], formulas[control + 1]);
  }
  return {std::move(played), std::move(policy)};
}

}  // namespace haven::translate
