#include "model/ground_moves.hpp"

#include "terms/bounds.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {

Number count_choices(const Move& move, const Terms& arguments) {
  terms::Bounds bounds(arguments.empty() ? Term() : move.guard);
  Number choices = 1;
  for (const Term& argument : arguments) {
    if (argument->sort != Sort::real) choices *= bounds.of(argument).count().value_or(1);
  }
  return choices;
}

void ground(const Game& game, const Move& move, const Terms& arguments, std::size_t max_choices,
            std::vector<GroundMove>& steps, Budget& budget) {
  terms::Bounds bounds(move.guard);
  Terms expanded;
  Terms open;
  std::size_t choices = 1;
  for (const Term& argument : move.arguments) {
    const auto count = argument->sort == Sort::real ? std::nullopt : bounds.of(argument).count();
    const bool fits = std::ranges::count(arguments, argument) > 0 && count && *count * choices <= max_choices;
    (fits ? expanded : open).push_back(argument);
    if (fits) choices *= count->get_num().get_ui();
  }
  for (std::size_t choice = 0; choice < choices; ++choice) {
    budget.poll(64 * move.next.size());
    Terms values;
    for (std::size_t rest = choice; const Term& argument : expanded) {
      const std::size_t count = bounds.of(argument).count().value_or(1).get_num().get_ui();
      values.push_back(constant(argument->sort, bounds.of(argument).low.value_or(0) + (rest % count)));
      rest /= count;
    }
    terms::Substitution fix(expanded, values);
    GroundMove step = {&move, {}, open, fix(move.guard), {}, {}};
    if (is_false(step.guard)) continue;
    for (const Term& argument : move.arguments) step.chosen.push_back(fix(argument));
    for (const Term& value : move.next) step.next.push_back(fix(value));
    step.after = terms::Substitution(game.state, step.next);
    steps.push_back(std::move(step));
  }
}

std::vector<GroundMove> ground_moves(const Game& game, std::size_t max_choices, Budget& budget) {
  std::vector<GroundMove> steps;
  for (const Move& move : game.moves) ground(game, move, move.arguments, max_choices, steps, budget);
  return steps;
}

solvers::Tuning tuning_for(const Game& game) {
  if (!has_reals(game)) return {};
  mpz_class denominator = 1;
  for (const Term& term : all_terms(game)) {
    for_each_node(term, [&](const Term& node) { denominator = lcm(denominator, node->number.get_den()); });
  }
  return {true, denominator};
}

GroundMoves::GroundMoves(const Game& game, Budget& budget) : game_(game), budget_(budget) {
  for (GroundMove& step : ground_moves(game, few_choices, budget))
    of(step.move->player).push_back(std::move(step));
}

Player GroundMoves::owner(const Values& state) const { return holds(game_.player1_moves, state) ? 1 : 0; }

std::optional<Transition> GroundMoves::find(const Values& state, const Term& set) {
  for (GroundMove& step : of(owner(state))) {
    if (auto transition = find(step, state, set)) return transition;
  }
  return std::nullopt;
}

std::optional<Transition> GroundMoves::find(GroundMove& step, const Values& state, const Term& set) {
  budget_.poll(256);
  Transition transition = {&step, state, {}};
  transition.values.resize(game_.variables.size());
  if (!step.arguments.empty()) {
    const auto model = smt().find(terms::Substitution(game_.state, state)(step.leads_into(set)));
    if (!model) return std::nullopt;
    for (const Term& argument : step.arguments) {
      transition.values[argument->index] = (*model)[argument->index];
    }
  }
  terms::Evaluator value(transition.values);
  if (!value.holds(step.guard)) return std::nullopt;
  for (const Term& next : step.next) transition.next.push_back(value(next));
  if (!holds(set, transition.next)) return std::nullopt;
  for (std::size_t i = 0; i < step.chosen.size(); ++i) {
    transition.values[step.move->arguments[i]->index] = value(step.chosen[i]);
  }
  return transition;
}

Terms GroundMoves::predecessors(GroundMove& step, const Term& set, const Values& values) {
  const Terms literals = implicant(step.leads_into(set), values);
  return step.arguments.empty() ? literals : smt().project(literals, step.arguments, values);
}

solvers::Smt& GroundMoves::smt() {
  if (!smt_) {
    smt_ = std::make_unique<solvers::Smt>(game_.variables.size(), budget_,
                                          solvers::Tuning{false, tuning_for(game_).scale});
    smt_->add(game_.domain);
  }
  return *smt_;
}

}  // namespace haven::model
