#include "model/proof/stuck_states.hpp"

#include "support/test.hpp"
#include "terms/evaluate.hpp"
#include "terms/rewrite.hpp"

namespace haven::test {

TEST_CASE("instances find a stuck state exactly when Z3's quantifier does") {
  using terms::Sort;
  using terms::Term;
  const solvers::SmtSession shared_for_speed;
  std::array<int, 2> outcomes = {};
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const Sort sort = seed % 2 == 0 ? Sort::real : Sort::integer;
    const terms::Terms state = {terms::variable(0, sort), terms::variable(1, sort)};
    const terms::Terms arguments = {terms::variable(2, sort), terms::variable(3, sort),
                                    terms::variable(4, Sort::boolean)};
    const auto small = [&](int most) {
      return static_cast<int>(random.below((2 * static_cast<std::size_t>(most)) + 1)) - most;
    };
    const auto comparison = [&] {
      const Term left =
          (small(2) * state[random.below(2)]) + (small(2) * arguments[random.below(2)]) +
          (random.percent(30) ? choose(arguments[2], arguments[random.below(2)], terms::constant(1))
                              : terms::constant(0));
      const Term right = terms::constant(small(4));
      if (random.percent(15)) return equal(left, right);
      return random.percent(50) ? at_most(left, right) : below(left, right);
    };
    Term states;
    for (const Term& variable : state)
      states = states & at_most(terms::constant(-3), variable) & at_most(variable, terms::constant(3));
    std::vector<model::Option> options;
    Term none_open;
    for (int option = 0; option < 2; ++option) {
      Term condition = comparison() & comparison() & (comparison() | comparison());
      if (random.percent(60)) {
        condition = condition & at_most(terms::constant(-1), arguments[0]) &
                    at_most(arguments[0], terms::constant(1));
      }
      options.push_back({arguments, condition});
      none_open = none_open & !condition;
    }
    Budget budget;
    solvers::Smt smt(5, budget);
    const auto stuck = model::StuckStates(smt, 5, {}, budget).find(states, options);
    REQUIRE(stuck.has_value() == smt.find_for_all(states, arguments, none_open).has_value());
    ++outcomes.at(stuck ? 1 : 0);
    if (stuck) REQUIRE_FALSE(smt.find(terms::Substitution(state, *stuck)(!none_open)));
  }
  CHECK(std::min(outcomes[0], outcomes[1]) > 40);
}

}  // namespace haven::test
