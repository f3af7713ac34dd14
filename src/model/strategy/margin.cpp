#include "model/strategy/margin.hpp"

#include <fmt/core.h>

#include "model/strategy/controller.hpp"

namespace haven::model {
namespace {

constexpr std::size_t true_phase = 0;
constexpr std::size_t reading_phase = 1;
constexpr std::size_t failed_phase = 2;

bool is_real(const Term& term) { return term->sort == Sort::real; }
bool reads_real(const Term& term) { return std::ranges::any_of(variables_in(term), is_real); }

/// What a bound on the state says of a reading.
Term widened(const Term& bound, const Number& error) {
  if (!reads_real(bound)) return bound;
  if (!is_comparison(bound)) return {};
  Number slack = 0;
  for (std::size_t index = 0; index < bound->operands.size(); ++index) {
    if (is_real(bound->operands[index])) slack += error * abs(bound->weights[index]);
  }
  const Term excess = left_side(bound) - terms::constant(bound->number);
  if (bound->op == terms::Op::below) return below(excess, terms::constant(slack));
  return at_most(excess, terms::constant(slack)) &
         (bound->op == terms::Op::equal ? at_most(terms::constant(-slack), excess) : Term());
}

}  // namespace

Number Margin::least_scale(const Number& error) { return 50 / error; }

Margin::Margin(const Game& game, Number error)
    : error_(std::move(error)),
      given_variables_(static_cast<std::uint32_t>(game.variables.size())),
      phases_(failed_phase + 1) {
  if (game.goal != Goal::safety) throw InputError("a margin is for games of safety");
  for (const Term& variable : std::span(game.state).last(count_hidden(game))) {
    if (!game.moves.empty() && reads_real(game.moves[0].next[variable->index]))
      throw InputError("with a margin, the goal cannot remember a condition on reals, which she cannot see");
  }
  possible_ = game.domain & !game.targets;
  add_state(game);
  add_his_moves(game);
  for (const Move& move : game.moves) {
    commanded_.push_back(game_.state);
    if (move.player == 0) add_her_move(game, move);
  }
  const auto is_in = [&](std::size_t phase) { return equal(phase_, terms::constant(phase)); };
  game_.domain =
      terms::all_of({game_.domain, readable_, (!is_in(true_phase)) | game.domain,
                     at_most(terms::constant(0), phase_), below(phase_, terms::constant(phases_))});
  game_.initial = terms::all_of({game_.initial, game.initial, is_in(true_phase), game_.domain});
  game_.player1_moves = !is_in(reading_phase);
  game_.targets = (is_in(true_phase) & game.targets) | is_in(failed_phase);
}

void Margin::add_state(const Game& given) {
  for (const Term& variable : given.state)
    game_.state.push_back(add_variable(game_, given.variables[variable->index], variable->sort));
  const auto add = [&](std::string name, Sort sort) {
    while (std::ranges::count(game_.variables, name, &Variable::name) > 0) name += '_';
    return game_.state.emplace_back(add_variable(game_, {std::move(name)}, sort));
  };
  phase_ = add("phase", Sort::integer);
  for (const Move& move : given.moves) {
    if (move.player != 0) continue;
    terms::Bounds bounds = argument_bounds(given, move);
    for (const Term& argument : move.arguments) {
      if (held_.contains(argument)) continue;
      const Term held = held_[argument] = add(fmt::format("command{}", held_.size()), argument->sort);
      game_.initial = game_.initial & equal(held, constant(held->sort, 0));
      const terms::Interval& range = bounds.of(argument);
      if (held->sort != Sort::integer || !range.low || !range.high) continue;
      game_.domain = game_.domain & at_most(terms::constant(std::min(*range.low, Number(0))), held) &
                     at_most(held, terms::constant(std::max(*range.high, Number(0))));
    }
  }
  for (const Term& bound : conjuncts(given.domain)) readable_ = readable_ & widened(bound, error_);
}

Move& Margin::add_move(Player player, const Term& guard, std::size_t phase) {
  Move& move = game_.moves.emplace_back(
      Move{fmt::format("step{}", game_.moves.size()), player, {}, guard, game_.state});
  move.next[phase_->index] = terms::constant(phase);
  return move;
}

Terms Margin::copied(const Terms& arguments) {
  Terms copies;
  for (const Term& argument : arguments) {
    copies.push_back(
        add_variable(game_, {fmt::format("argument{}", game_.variables.size())}, argument->sort));
    game_.moves.back().arguments.push_back(copies.back());
  }
  return copies;
}

Terms Margin::shifted(Terms values, const Number& error) {
  for (Term& value : values) {
    if (!is_real(value)) continue;
    const Term shift = copied({value})[0];
    Term& guard = game_.moves.back().guard;
    guard = guard & at_most(terms::constant(-error), shift) & at_most(shift, terms::constant(error));
    value = value + shift;
  }
  return values;
}

void Margin::add_his_moves(const Game& given) {
  const Term is_true_state = equal(phase_, terms::constant(true_phase));
  for (const Move& move : given.moves) {
    if (move.player != 1) continue;
    Move& own = add_move(1, is_true_state, true_phase);
    terms::Substitution renamed(move.arguments, copied(move.arguments));
    own.guard = own.guard & renamed(move.guard);
    std::ranges::transform(move.next, own.next.begin(), std::ref(renamed));
  }
  Move& read = add_move(1, is_true_state & owned_by(given, 0), reading_phase);
  std::ranges::copy(shifted(given.state, error_), read.next.begin());
}

void Margin::add_her_move(const Game& given, const Move& move) {
  Terms held;
  for (const Term& argument : move.arguments) held.push_back(held_.at(argument));
  const auto hold = [&](Terms& next, const Terms& values) {
    for (std::size_t index = 0; index < held.size(); ++index) next[held[index]->index] = values[index];
  };
  const auto is_in_last_phase = [&] { return equal(phase_, terms::constant(phases_ - 1)); };
  Move& choice = add_move(0, equal(phase_, terms::constant(reading_phase)), phases_++);
  const Terms chosen = copied(move.arguments);
  choice.guard = choice.guard & terms::Substitution(move.arguments, chosen)(move.guard);
  hold(choice.next, chosen);
  if (std::ranges::any_of(held, is_real)) {
    Move& rounding = add_move(1, is_in_last_phase(), phases_);
    hold(rounding.next, shifted(held, 1 / (2 * least_scale(error_))));
    ++phases_;
  }
  Terms zeros;
  for (const auto& [argument, variable] : held_)
    commanded_.back()[variable->index] = constant(variable->sort, 0);
  for (const Term& variable : held) zeros.push_back(constant(variable->sort, 0));
  hold(commanded_.back(), move.arguments);
  commanded_.back()[phase_->index] = terms::constant(phases_ - 1);

  Terms named = given.state;
  named.insert(named.end(), move.arguments.begin(), move.arguments.end());
  Terms seen = given.state;
  seen.insert(seen.end(), held.begin(), held.end());
  for (const bool fails : {false, true}) {
    Move& effect = add_move(1, is_in_last_phase(), fails ? failed_phase : true_phase);
    terms::Substitution truly(named, shifted(seen, error_));
    const Term is_legal = truly(move.guard) & terms::Substitution(named, seen)(move.guard);
    effect.guard = terms::all_of({effect.guard, truly(possible_), fails ? !is_legal : is_legal});
    if (!fails) std::ranges::transform(move.next, effect.next.begin(), std::ref(truly));
    hold(effect.next, zeros);
  }
}

Policy Margin::on_readings(Policy policy, Budget& budget) const {
  // Player 1 is stuck at a reading that no possible state explains, which must not pass for safe.
  Terms reals = variables_in(possible_);
  std::erase_if(reals, [](const Term& variable) { return !is_real(variable); });
  Terms truths;
  Terms parts;
  Terms plain;
  for (const Term& variable : reals) {
    const Term shift = truths.emplace_back(policy.add_variable(Sort::real)) - variable;
    parts.push_back(at_most(terms::constant(-error_), shift) & at_most(shift, terms::constant(error_)));
  }
  terms::Substitution truly(reals, truths);
  for (const Term& part : conjuncts(possible_)) (reads_real(part) ? parts : plain).push_back(truly(part));
  const auto explained = projected(all_of(parts), truths, policy.variables, budget);
  if (!explained) throw GaveUp("the safe set has too many parts for a margin");
  policy.applies = all_of(plain) & *explained;
  policy.results = commanded_;
  policy.variables = std::max(policy.variables, given_variables_);
  return policy;
}

}  // namespace haven::model
