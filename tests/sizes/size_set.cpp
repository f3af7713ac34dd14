#include "sizes/size_set.hpp"

#include "model/notation.hpp"
#include "support/test.hpp"
#include "terms/evaluate.hpp"

namespace haven::test {

using sizes::SizeSet;

TEST_CASE("sets of sizes, and the conditions for them, agree with their members") {
  const terms::Term size = terms::variable(0, terms::Sort::integer);
  for (unsigned seed = 0; seed < 500; ++seed) {
    Random random(seed);
    std::array<std::vector<bool>, 2> plain;
    std::array<SizeSet, 2> sets;
    for (std::size_t which = 0; which < 2; ++which) {
      const std::size_t period = 1 + random.below(4);
      std::vector<bool>& members = plain.at(which);
      for (std::size_t count = period + random.below(6); count > 0; --count)
        members.push_back(random.percent(60));
      sets.at(which) = SizeSet(members, period);
      while (members.size() < 60) members.push_back(members[members.size() - period]);
    }
    Budget budget;
    const terms::Term condition = sets[0].condition(size, sets[1]);
    bool agrees = SizeSet::of(sets[0].words(2), budget) == sets[0];
    for (std::size_t one = 0; one < 60; ++one) {
      agrees = agrees && (sets[0] - sets[1]).contains(one) == (plain[0][one] && !plain[1][one]) &&
               (!plain[1][one] || holds(condition, {terms::Number(one)}) == plain[0][one]);
    }
    CAPTURE(seed);
    REQUIRE(agrees);
  }
}

TEST_CASE("sizes are printed as a person would") {
  model::Game names;
  const terms::Term size = add_variable(names, {"N"}, terms::Sort::integer);
  const auto text = [&](const SizeSet& set) {
    return formula_text(names, set.condition(size, SizeSet::from(2)));
  };
  const SizeSet even({true, false}, 2);
  CHECK(text(even) == "N % 2 == 0");
  CHECK(text(SizeSet::from(2)) == "true");
  CHECK(text(SizeSet::up_to(6)) == "N <= 6");
  CHECK(text(SizeSet({false, true, true}, 3)) == "N % 3 != 0");
  CHECK(text(SizeSet::only(3) | (even & SizeSet::from(7))) == "N == 3 or N >= 8 and N % 2 == 0");
}

}  // namespace haven::test
