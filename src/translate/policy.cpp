#include "translate/policy.hpp"

namespace haven::translate {
namespace {

/// A formula for each latch. One that is no part of the model's state says that the play has begun.
terms::Terms latch_terms(const model::Game& game, const StateBits& bits) {
  terms::Terms latches(bits.latches);
  for (const terms::Term& variable : game.state) {
    const Field& field = bits.fields[variable->index];
    for (std::size_t bit = 0; bit < field.width; ++bit) {
      latches[field.first + bit] =
          variable->sort == terms::Sort::boolean
              ? variable
              : !equal(remainder(quotient(variable - terms::constant(field.low), mpz_class(1) << bit), 2),
                       terms::constant(0));
    }
  }
  return latches;
}

/// The first state of the automaton in the table. Each state has a twin for "it accepted after the last
/// column that was not zero", and the sink has one too.
std::int64_t append_padded(const automata::Dfa& words, terms::DigitTable& table) {
  const auto first = static_cast<std::int64_t>(table.rows.size() / (table.columns + 1));
  const auto twin = [&](automata::State state, bool accepts) -> std::int64_t {
    if (state == automata::sink) return accepts ? first + (2 * std::ssize(words)) : -1;
    return first + (2 * std::int64_t{state}) + (accepts ? 1 : 0);
  };
  const auto add_row = [&](automata::State state, bool accepts) {
    table.rows.push_back(accepts ? 1 : 0);
    for (automata::Letter column = 0; column < table.columns; ++column) {
      const automata::State next = words.next(state, column);
      table.rows.push_back(twin(next, column == 0 ? accepts : words.accepting(next)));
    }
  };
  for (automata::State state = 0; state < words.size(); ++state) {
    add_row(state, false);
    add_row(state, true);
  }
  add_row(automata::sink, true);
  return first;
}

/// The set over the state, and over the next state.
std::array<terms::Term, 2> digit_set(const Digits& digits, const automata::Dfa& words,
                                     model::Policy& policy) {
  const std::int64_t first = append_padded(words, policy.table);
  terms::Substitution afterwards(policy.state, policy.next);
  std::array<terms::Terms, 2> cases;
  for (std::size_t mode = 0; mode < digits.modes(); ++mode) {
    const automata::State start = words.next(0, static_cast<automata::Letter>(digits.columns() + mode));
    if (start == automata::sink) continue;
    // The digits of a negative x are those of -1 - x, which is its own inverse.
    const terms::Terms values = digits.state_in(mode, digits.tracks());
    terms::DigitTest test = {policy.add_variable(terms::Sort::boolean),
                             first + (2 * std::int64_t{start}) + (words.accepting(start) ? 1 : 0),
                             {}};
    terms::Term is_in_mode;
    for (const terms::Term& variable : policy.state) {
      if (std::ranges::count(digits.tracks(), variable) > 0) {
        test.numbers.push_back(values[variable->index]);
      } else {
        is_in_mode = is_in_mode & equal(variable, values[variable->index]);
      }
    }
    cases[0].push_back(is_in_mode & policy.tests.emplace_back(test).flag);
    test.flag = policy.add_variable(terms::Sort::boolean);
    std::ranges::transform(test.numbers, test.numbers.begin(), std::ref(afterwards));
    cases[1].push_back(afterwards(is_in_mode) & policy.tests.emplace_back(test).flag);
  }
  return {any_of(cases[0]), any_of(cases[1])};
}

}  // namespace

terms::Terms to_terms(const circuit::Aig& logic, const circuit::Signals& signals, const terms::Terms& leaves,
                      Budget& budget) {
  terms::Terms nodes(logic.size(), terms::truth(false));
  std::ranges::copy(leaves, nodes.begin() + 1);
  const auto term_of = [&](circuit::Signal signal) {
    return signal.is_negated() ? !nodes[signal.node()] : nodes[signal.node()];
  };
  // As a choice, a node of a BDD is evaluated along one branch only.
  const auto as_choice = [&](circuit::Signal left, circuit::Signal right) -> std::optional<terms::Term> {
    if (!left.is_negated() || !right.is_negated() || !logic.is_gate(left.node()) ||
        !logic.is_gate(right.node()))
      return std::nullopt;
    const auto then = logic.operands(left.node());
    const auto otherwise = logic.operands(right.node());
    for (std::size_t pair = 0; pair < 4; ++pair) {
      if (then.at(pair / 2) == !otherwise.at(pair % 2)) {
        return choose(term_of(then.at(pair / 2)), term_of(!then.at(1 - (pair / 2))),
                      term_of(!otherwise.at(1 - (pair % 2))));
      }
    }
    return std::nullopt;
  };
  for (const circuit::Node node : cone(logic, signals)) {
    budget.poll(256);
    if (!logic.is_gate(node)) continue;
    const auto [left, right] = logic.operands(node);
    const auto choice = as_choice(left, right);
    nodes[node] = choice ? *choice : term_of(left) & term_of(right);
  }
  terms::Terms formulas(signals.size());
  std::ranges::transform(signals, formulas.begin(), term_of);
  return formulas;
}

model::Policy policy_of(const model::Game& game, const ViaCircuit& answer, Budget& budget) {
  const circuit::Certificate& certificate = answer.certificate;
  circuit::Signals claims;
  for (const circuit::Layer& layer : certificate.layers) claims.push_back(layer.states);
  if (game.goal == model::Goal::safety) claims = {certificate.winning_set};
  const terms::Terms sets =
      to_terms(certificate.logic, claims, latch_terms(game, answer.translation.bits), budget);
  model::Policy policy(game);
  if (game.goal == model::Goal::safety) {
    policy.stay_in(sets[0], policy.afterwards(sets[0]));
    return policy;
  }
  // A layer may have states that she loses, but no move from outside it and the earlier ones leads to those.
  const terms::Term layer = model::first_of(sets);
  policy.stay_in(any_of(sets), below(policy.afterwards(layer), layer));
  return policy;
}

model::Policy policy_of(const model::Game& game, const ViaParityCircuit& answer, Budget& budget) {
  const solvers::BddForest& forest = answer.certificate.layers;
  const terms::Terms latches = latch_terms(game, answer.translation.bits);
  terms::Terms nodes = {terms::truth(false), terms::truth(true)};
  for (const auto& [variable, low, high] : std::span(forest.nodes).subspan(2)) {
    budget.poll(256);
    nodes.push_back(choose(latches.at(variable), nodes[high], nodes[low]));
  }
  model::Policy policy(game);
  terms::Substitution afterwards(policy.state, policy.next);
  terms::Terms layers;
  terms::Terms targets;
  for (const std::uint32_t root : forest.roots) layers.push_back(nodes[root]);
  for (const std::uint32_t target : answer.certificate.targets) targets.push_back(afterwards(layers[target]));
  targets.push_back(terms::truth(false));
  policy.region = layers.back();
  policy.progress = model::case_at(model::first_of(layers), targets);
  policy.safe = afterwards(policy.region) | policy.progress;
  return policy;
}

model::Policy policy_of(const model::Game& game, const ViaWords& answer, Budget& budget) {
  const Digits& digits = answer.digits;
  model::Policy policy(game);
  policy.table.columns = digits.columns();
  if (const auto* set = std::get_if<words::WinningSet>(&answer.certificate)) {
    const auto [here, there] = digit_set(digits, set->words, policy);
    policy.stay_in(here, there);
    return policy;
  }
  const auto& refutation = std::get<words::Refutation>(answer.certificate);
  if (!refutation.rankings.empty()) {
    throw InputError(
        "this proof ranks words of digits, which only 'haven play' and Match can follow; try another engine");
  }
  std::array<terms::Terms, 2> layers;
  for (const automata::Dfa& layer : refutation.layers) {
    const auto [here, there] = digit_set(digits, layer, policy);
    layers[0].push_back(here);
    layers[1].push_back(there);
  }
  std::vector<terms::Values> listed;
  for (const words::Word& word : refutation.lost_words) {
    if (word.at(0) < digits.columns() + digits.modes()) listed.push_back(digits.decode(word));
  }
  const terms::Term none = terms::constant(layers[0].size() + listed.size());
  const auto place = [&](std::size_t index) { return terms::constant(layers[0].size() + index); };
  const auto rank = [&](const terms::Terms& sets, const terms::Terms& variables) {
    return choose(any_of(sets), model::first_of(sets),
                  model::look_up(variables, listed, place, none, budget));
  };
  const terms::Term here = rank(layers[0], policy.state);
  const terms::Term there = rank(layers[1], policy.next);
  policy.stay_in(below(here, none), below(there, none));
  policy.progress = below(there, here);
  return policy;
}

}  // namespace haven::translate
