#include "model/strategy/policy.hpp"

#include <numeric>

#include "model/codec.hpp"
#include "model/reduction.hpp"
#include "model/strategy/stage_policy.hpp"

namespace haven::model {
namespace {

Term position_term(std::size_t position) { return terms::constant(position); }

/// A balanced tree over the cases from `first` to before `end`, so that terms stay shallow. `is_before` gets
/// where a part starts, and where its second half does.
Term halved(std::size_t first, std::size_t end,
            const std::function<Term(std::size_t, std::size_t)>& is_before,
            const std::function<Term(std::size_t)>& leaf) {
  if (end - first == 1) return leaf(first);
  const std::size_t middle = std::midpoint(first, end);
  return choose(is_before(first, middle), halved(first, middle, is_before, leaf),
                halved(middle, end, is_before, leaf));
}

/// A decision tree over sorted rows. Equal subtrees are one term.
struct RowTree {
  const Terms& variables;
  const std::vector<Values>& rows;
  const std::function<Term(std::size_t)>& result;
  const Term& otherwise;
  Budget& budget;

  [[nodiscard]] Term over(std::span<const std::size_t> some, std::size_t column) const {
    budget.poll(256);
    const auto value = [&](std::size_t position) -> const Number& { return rows[some[position]][column]; };
    Terms shared;
    for (; column < variables.size() && value(0) == value(some.size() - 1); ++column)
      shared.push_back(equal(variables[column], constant(variables[column]->sort, value(0))));
    if (column == variables.size()) return choose(all_of(shared), result(some[0]), otherwise);
    std::vector<std::size_t> starts;
    for (std::size_t position = 0; position < some.size(); ++position) {
      if (position == 0 || value(position) != value(position - 1)) starts.push_back(position);
    }
    starts.push_back(some.size());
    const Term& variable = variables[column];
    const auto is_before = [&](std::size_t, std::size_t middle) {
      return variable->sort == Sort::boolean ? !variable
                                             : below(variable, terms::constant(value(starts[middle])));
    };
    const auto group = [&](std::size_t index) {
      return over(some.subspan(starts[index], starts[index + 1] - starts[index]), column);
    };
    return choose(all_of(shared), halved(0, starts.size() - 1, is_before, group), otherwise);
  }
};

void follow_list(const Game& game, const StateList& list, Policy& policy, Budget& budget) {
  const auto codec = make_codec(game);
  std::vector<Values> states;
  for (std::size_t index = 0; index < list.states.size(); ++index) {
    budget.poll(64 * game.state.size());
    states.push_back(codec->decode(list.states[index]));
  }
  const Term listed =
      look_up(game.state, states, [](std::size_t) { return Term(); }, terms::truth(false), budget);
  policy.stay_in(listed, policy.afterwards(listed));
  if (game.goal == Goal::safety) return;
  const auto successor = [&](std::size_t index) {
    return list.moves[index] == graph::no_vertex ? terms::constant(-1) : position_term(list.moves[index]);
  };
  policy.progress = equal(look_up(game.state, states, successor, terms::constant(-1), budget),
                          look_up(policy.next, states, position_term, terms::constant(-2), budget));
}

}  // namespace

Policy::Policy(const Game& game) : state(game.state) {
  const Game& played = game.reduction ? game.reduction->original : game;
  variables = static_cast<std::uint32_t>(std::max(game.variables.size(), played.variables.size()));
  for (const Term& variable : state) next.push_back(add_variable(variable->sort));
  applies = played.goal == Goal::parity ? played.domain : played.domain & !played.targets;
  for (const Move& move : played.moves) results.push_back(move.next);
}

void Policy::stay_in(const Term& here, const Term& there) {
  region = here;
  safe = progress = there;
}

Policy policy_of(const Game& game, const Certificate& certificate, Budget& budget) {
  Policy policy(game);
  const Proof& proof = certificate.proof;
  if (const auto* invariant = std::get_if<Invariant>(&proof)) {
    policy.stay_in(invariant->set, policy.afterwards(invariant->set));
  } else if (const auto* list = std::get_if<StateList>(&proof)) {
    follow_list(game, *list, policy, budget);
  } else {
    const auto* layers = std::get_if<Layers>(&proof);
    follow_stages(game, layers != nullptr ? as_stages(*layers) : std::get<Stages>(proof), policy, budget);
  }
  return policy;
}

Term first_of(const Terms& sets) {
  const auto is_before = [&](std::size_t first, std::size_t middle) {
    const auto half = std::span(sets).subspan(first, middle - first);
    return any_of(Terms(half.begin(), half.end()));
  };
  return halved(0, sets.size() + 1, is_before, position_term);
}

Term case_at(const Term& position, const Terms& cases) {
  return halved(
      0, cases.size(),
      [&](std::size_t, std::size_t middle) { return below(position, position_term(middle)); },
      [&](std::size_t index) { return cases[index]; });
}

Term look_up(const Terms& variables, const std::vector<Values>& rows,
             const std::function<Term(std::size_t)>& result, const Term& otherwise, Budget& budget) {
  std::vector<std::size_t> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](std::size_t left, std::size_t right) { return rows[left] < rows[right]; });
  return rows.empty() ? otherwise : RowTree{variables, rows, result, otherwise, budget}.over(order, 0);
}

}  // namespace haven::model
