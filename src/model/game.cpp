#include "model/game.hpp"

#include <algorithm>

#include "solvers/smt.hpp"
#include "terms/bounds.hpp"
#include "terms/evaluate.hpp"

namespace haven::model {

Term add_variable(Game& game, Variable variable, Sort sort) {
  game.variables.push_back(std::move(variable));
  return terms::variable(static_cast<std::uint32_t>(game.variables.size() - 1), sort);
}

void end_plays_at(Game& game, const Term& unsafe, const Term& reached) {
  if (is_false(unsafe) && is_false(reached)) return;
  game.unsafe = unsafe;
  game.reached = reached & !unsafe;
  game.player1_moves = (game.player1_moves | reached) & !unsafe;
  if (game.goal == Goal::reachability) game.targets = game.targets & !unsafe;
  const Term goes_on = (!unsafe) & !reached;
  for (Move& move : game.moves) {
    move.guard = move.guard & goes_on;
    move.written_guard = move.written_guard & goes_on;
  }
}

std::optional<Player> winner_on_arrival(const Game& game, const Values& state) {
  if (holds(game.unsafe, state)) return 1;
  if (holds(game.reached, state)) return 0;
  return game.goal != Goal::parity && holds(game.targets, state) ? std::optional(attacker(game))
                                                                 : std::nullopt;
}

std::vector<std::string> names_of(const Game& game) {
  std::vector<std::string> names(game.variables.size());
  std::ranges::transform(game.variables, names.begin(), &Variable::name);
  return names;
}

terms::Bounds argument_bounds(const Game& game, const Move& move) {
  if (move.arguments.empty()) return terms::Bounds(game.domain);
  Terms facts = conjuncts(move.guard & game.domain);
  Terms limits;  // Each is at most 0.
  for (const Term& fact : facts) {
    if (!is_comparison(fact) || fact->operands.size() < 2) continue;
    limits.push_back(left_side(fact) - terms::constant(fact->number));
    if (fact->op == terms::Op::equal) limits.push_back(-1 * limits.back());
  }
  for (std::size_t round = 0; round < std::min<std::size_t>(move.arguments.size(), 4); ++round) {
    terms::Bounds bounds(all_of(facts));
    for (const Term& limit : limits) {
      for (std::size_t index = 0; index < limit->operands.size(); ++index) {
        if (std::ranges::find(move.arguments, limit->operands[index]) == move.arguments.end()) continue;
        const Term share = limit->weights[index] * limit->operands[index];
        if (const auto rest = bounds.of(limit - share).low) {
          facts.push_back(at_most(share, terms::constant(-*rest)));
        }
      }
    }
  }
  return terms::Bounds(all_of(facts));
}

// Intervals add up the cases of a sum of `if`s as if all could hold at once. Where one variable of a small
// range decides the priority, as a program's location does, its values are tried.
terms::Interval priority_range(const Game& game) {
  constexpr int max_values = 4096;
  terms::Bounds bounds(game.domain);
  terms::Interval loose = bounds.of(game.priority);
  if (loose.count().value_or(max_values) <= 2) return loose;
  const Terms variables = variables_in(game.priority);
  if (variables.size() != 1 || variables[0]->sort == Sort::real) return loose;
  const terms::Interval range = bounds.of(variables[0]);
  if (range.count().value_or(0) == 0 || range.count() > max_values) return loose;
  terms::Interval tight;
  Values values(game.state.size());
  for (Number& value = values[variables[0]->index] = range.low.value_or(0); value <= range.high; value += 1) {
    const Number priority = evaluate(game.priority, values);
    tight = {std::min(priority, tight.low.value_or(priority)),
             std::max(priority, tight.high.value_or(priority))};
  }
  return tight;
}

Term only(const Game& game, const Values& state) {
  Terms equations;
  for (const Term& variable : game.state) {
    equations.push_back(equal(variable, constant(variable->sort, state[variable->index])));
  }
  return all_of(equations);
}

Terms all_terms(const Game& game) {
  Terms all = {game.domain, game.initial, game.player1_moves, game.targets, game.priority};
  for (const Move& move : game.moves) {
    all.push_back(move.guard);
    all.insert(all.end(), move.next.begin(), move.next.end());
  }
  return all;
}

bool has_reals(const Game& game) {
  const auto is_real = [](const Term& variable) { return variable->sort == Sort::real; };
  return std::ranges::any_of(game.state, is_real) || std::ranges::any_of(game.moves, [&](const Move& move) {
           return std::ranges::any_of(move.arguments, is_real);
         });
}

bool is_finite(const Game& game) {
  terms::Bounds bounds(game.domain);
  return std::ranges::all_of(game.state, [&](const Term& variable) {
    return variable->sort != Sort::real && bounds.of(variable).count();
  });
}

// Most initial sets hold their lowest corner, and then Z3 need not be started.
bool has_initial_vertex(const Game& game, Budget& budget) {
  if (game.reduction) return true;
  terms::Bounds bounds(game.initial);
  Values corner;
  for (const Term& variable : game.state) {
    corner.push_back(bounds.of(variable).low.value_or(bounds.of(variable).high.value_or(0)));
  }
  return holds(game.initial, corner) || solvers::Smt(game.variables.size(), budget).find(game.initial);
}

}  // namespace haven::model
