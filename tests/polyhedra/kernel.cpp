// The kernel against Z3, on seeded random polyhedra.
#include "polyhedra/projection.hpp"
#include "polyhedra/region.hpp"
#include "solvers/smt.hpp"
#include "support/test.hpp"
#include "terms/rewrite.hpp"

namespace haven::test {
namespace {

using polyhedra::Dimension;
using polyhedra::Polyhedron;
using polyhedra::Rational;
using polyhedra::Union;
using terms::Term;

/// Three dimensions, which are real, integer or mixed by the seed. Some seeds have numbers past 64 bits.
class Bench {
 public:
  static constexpr Dimension dimensions = 3;

  explicit Bench(unsigned seed) : random_(seed), is_large_(seed % 5 == 0 && seed % 3 == 0) {
    for (Dimension dimension = 0; dimension < dimensions; ++dimension) {
      const bool is_integer = seed % 3 == 1 || (seed % 3 == 2 && random_.percent(50));
      space.add_dimension(is_integer);
      variables.push_back(terms::variable(dimension, is_integer ? terms::Sort::integer : terms::Sort::real));
      // Within a box, a few steps of branch and bound settle every question.
      if (is_integer)
        box.add({bounded(space.axis(dimension), 3), bounded(space.axis(dimension)->opposite, 3)});
    }
    smt.add(term_of(box));
  }

  Polyhedron polyhedron(unsigned most_constraints) {
    Polyhedron result;
    for (unsigned left = 1 + random_.below(most_constraints); left > 0; --left) {
      polyhedra::Affine affine = {{}, number(6) / (1 + random_.below(2))};
      for (Dimension dimension = 0; dimension < dimensions; ++dimension) {
        if (random_.percent(60)) affine.add(polyhedra::Affine::of(dimension), number(2));
      }
      result.add(space.at_most_zero(affine, random_.percent(40)));
      if (random_.percent(10)) result.add(negation(space.at_most_zero(affine, true)));
    }
    return result;
  }

  Union parts(unsigned count) {
    Union all(count);
    for (Polyhedron& part : all) part = polyhedron(3);
    return all;
  }

  [[nodiscard]] Term term_of(const polyhedra::Form& form) const {
    Term total = terms::constant(0);
    for (const auto& [dimension, weight] : form.weights)
      total = total + (terms::Number(weight.to_mpz()) * variables[dimension]);
    return total;
  }
  [[nodiscard]] Term term_of(const Polyhedron& polyhedron) const {
    Term all;
    for (const auto& [form, bound, is_strict] : polyhedron) {
      all =
          all & (is_strict ? terms::below : terms::at_most)(term_of(*form), terms::constant(bound.to_mpq()));
    }
    return all;
  }
  [[nodiscard]] Term term_of(const Union& parts) const {
    Term any = terms::truth(false);
    for (const Polyhedron& part : parts) any = any | term_of(part);
    return any;
  }

  bool is_possible(const Term& formula) { return smt.find(formula).has_value(); }
  bool are_equal(const Term& left, const Term& right) { return !is_possible(!equal(left, right)); }

  Budget budget;
  polyhedra::Space space{budget};
  solvers::Smt smt{dimensions, budget};
  terms::Terms variables;
  Polyhedron box;

 private:
  Rational number(unsigned most) {
    const Rational small = static_cast<std::int64_t>(random_.below((2 * most) + 1)) - most;
    return is_large_ && random_.percent(50) ? small + Rational(mpq_class(1, mpz_class(1) << 70U)) : small;
  }

  Random random_;
  bool is_large_;
};

}  // namespace

TEST_CASE("emptiness, inclusion and complement agree with Z3") {
  const solvers::SmtSession shared_for_speed;
  std::array<int, 2> covered = {};
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Bench bench(seed);
    const Polyhedron one = bench.polyhedron(6);
    const Union others = bench.parts(5);
    REQUIRE(is_empty(bench.space, one & bench.box) == !bench.is_possible(bench.term_of(one)));

    polyhedra::Search search(bench.space, bench.box);
    for (const Polyhedron& other : others) search.avoid(other);
    const bool is_covered = !search.find(one);
    ++covered.at(is_covered ? 1 : 0);
    REQUIRE(is_covered == !bench.is_possible(bench.term_of(one) & !bench.term_of(others)));
    Union used;
    for (const std::size_t clause : search.clauses_used()) used.push_back(others[clause]);
    if (is_covered) REQUIRE_FALSE(bench.is_possible(bench.term_of(one) & !bench.term_of(used)));

    REQUIRE(bench.are_equal(bench.term_of(complement(bench.space, others, bench.box).value()),
                            !bench.term_of(others)));
  }
  CHECK(std::min(covered[0], covered[1]) > 50);
}

TEST_CASE("redundancy and suprema agree with Z3") {
  const solvers::SmtSession shared_for_speed;
  int bounded_forms = 0;
  for (unsigned seed = 0; seed < 900; seed += 3) {  // These seeds have only reals.
    CAPTURE(seed);
    Bench bench(seed);
    const Polyhedron whole = bench.polyhedron(seed % 2 == 0 ? 6 : 16);
    const Polyhedron least = without_redundancy(bench.space, whole);
    REQUIRE(bench.are_equal(bench.term_of(whole), bench.term_of(least)));
    polyhedra::Simplex simplex(bench.space);
    simplex.push(whole);
    if (!simplex.check()) continue;
    for (const polyhedra::Constraint& constraint : least) {
      Polyhedron rest = least;
      rest.remove(constraint.form);
      REQUIRE(bench.is_possible(bench.term_of(rest) & !bench.term_of(least)));
    }
    const auto supremum = simplex.supremum(*bench.space.axis(0));
    const auto exceeds = [&](const terms::Number& bound) {
      return bench.is_possible(bench.term_of(whole) & below(terms::constant(bound), bench.variables[0]));
    };
    const terms::Number huge = mpz_class(1) << 400U;
    REQUIRE(exceeds(supremum ? terms::Number(supremum->to_mpq() - (1 / huge)) : huge));
    if (supremum) REQUIRE_FALSE(exceeds(supremum->to_mpq()));
    bounded_forms += supremum ? 1 : 0;
  }
  CHECK(bounded_forms > 20);
}

TEST_CASE("projections agree with Z3, on integers too") {
  const solvers::SmtSession shared_for_speed;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    Bench bench(seed);
    const Polyhedron whole = bench.polyhedron(5) & bench.box;
    const std::vector<Dimension> gone =
        seed % 2 == 0 ? std::vector<Dimension>{2} : std::vector<Dimension>{1, 2};
    const Term shadow = bench.term_of(project(bench.space, whole, gone).value());
    REQUIRE_FALSE(bench.is_possible(bench.term_of(whole) & !shadow));
    // The integers are written out, which leaves Z3's quantifier only reals.
    Term exists = bench.term_of(whole);
    terms::Terms reals;
    for (const Dimension dimension : gone) {
      const Term& variable = bench.variables[dimension];
      if (variable->sort == terms::Sort::real) reals.push_back(variable);
      terms::Terms cases;
      for (int value = -3; value <= 3 && variable->sort != terms::Sort::real; ++value)
        cases.push_back(terms::Substitution({variable}, terms::Terms{terms::constant(value)})(exists));
      if (!cases.empty()) exists = any_of(cases);
    }
    REQUIRE_FALSE((reals.empty()
                       ? bench.smt.find(shadow & !exists)
                       : bench.smt.find_for_all(shadow & bench.term_of(bench.box), reals, !exists)));
  }
}

TEST_CASE("a projection that needs a remainder is refused") {
  Bench bench(1);
  const polyhedra::Affine is_even = polyhedra::Affine::of(0).add(polyhedra::Affine::of(1), -2);
  const Polyhedron line = {bench.space.at_most_zero(is_even),
                           negation(bench.space.at_most_zero(is_even, true))};
  const Dimension half = 1;
  CHECK_FALSE(project(bench.space, line, {&half, 1}));
}

TEST_CASE("a region holds just what was added, and says where each cube comes from") {
  const solvers::SmtSession shared_for_speed;
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    Bench bench(seed);
    polyhedra::Region region;
    Union recorded;
    Term all = terms::truth(false);
    for (int round = 0; round < 3; ++round) {
      const Union parts = bench.parts(3);
      const auto record = [&](const Polyhedron& cube, const polyhedra::Region::Sources& sources) {
        Union within;
        for (const auto tag : sources.cubes) within.push_back(recorded[tag]);
        for (const std::size_t part : sources.parts) within.push_back(parts[part]);
        REQUIRE_FALSE(bench.is_possible(bench.term_of(cube) & !bench.term_of(within)));
        recorded.push_back(cube);
        return static_cast<polyhedra::Region::Tag>(recorded.size() - 1);
      };
      REQUIRE(region.add(bench.space, bench.box, parts, record) ==
              bench.is_possible(bench.term_of(parts) & !all));
      all = all | bench.term_of(parts);
      REQUIRE(bench.are_equal(bench.term_of(region.polyhedra()), all));
    }
  }
}

}  // namespace haven::test
