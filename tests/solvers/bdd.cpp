// Each of BuDDy's known defects and bad defaults, provoked through its wrapper.
#include "solvers/bdd.hpp"

#include <malloc.h>

#include <algorithm>
#include <numeric>
#include <thread>

#include "support/files.hpp"
#include "support/test.hpp"

namespace haven::test {
namespace {

using solvers::Bdd;
using solvers::BddManager;
using solvers::BddVariables;

BddVariables first(std::size_t count) {
  BddVariables variables(count);
  std::iota(variables.begin(), variables.end(), 0U);
  return variables;
}

Bdd differ(const Bdd& left, const Bdd& right) { return choose(left, !right, right); }

/// Exponential in the natural order, and linear in the best.
Bdd halves_are_equal(std::uint32_t half) {
  Bdd equal(true);
  for (std::uint32_t bit = 0; bit < half; ++bit) {
    equal = equal - differ(Bdd::variable(bit), Bdd::variable(half + bit));
  }
  return equal;
}

/// The middle bit of a product, which is large in every order.
Bdd product_bit(std::uint32_t width) {
  std::vector<Bdd> total(width);
  for (std::uint32_t row = 0; row < width; ++row) {
    Bdd carry;
    for (std::uint32_t bit = row; bit < width; ++bit) {
      const Bdd addend = Bdd::variable(row) & Bdd::variable(width + bit - row);
      const Bdd differs = differ(total[bit], addend);
      total[bit] = differ(differs, carry);
      carry = choose(differs, carry, addend);
    }
  }
  return total.back();
}

}  // namespace

TEST_CASE("reordering makes BDDs small, and keeps their meaning") {
  Budget budget;
  const BddManager manager(first(80), budget);
  const Bdd early = Bdd::variable(3) - Bdd::variable(43);
  const Bdd equal = halves_are_equal(40);
  CHECK(BddManager::reorderings() > 0);
  CHECK(equal.nodes() < 10'000);
  CHECK((equal & early).is_false());
  CHECK(early == (Bdd::variable(3) & !Bdd::variable(43)));
  CHECK(exists(first(40), equal).is_true());
  CHECK(support(equal).size() == 80);
}

TEST_CASE("sifting keeps each function of a forest, and glued variables together") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Random random(seed);
    Budget budget;
    const BddManager manager(first(8), budget);
    std::vector<Bdd> functions;
    for (const std::uint32_t variable : first(7)) functions.push_back(Bdd::variable(variable));
    const auto any = [&] { return functions[random.below(functions.size())]; };
    while (functions.size() < 20) functions.push_back(choose(any(), !any(), any()));
    const solvers::BddForest before = solvers::forest_of(functions);
    solvers::BddForest after = before;
    std::vector<bool> is_glued(8, false);
    for (std::uint32_t variable = 1; variable < 8; ++variable)
      is_glued[variable] = seed % 2 == 0 && random.percent(40);
    sift(after, budget, is_glued);
    for (std::size_t level = 0; level < 8; ++level) {
      if (is_glued[after.order[level]]) REQUIRE(after.order.at(level - 1) + 1 == after.order[level]);
    }
    REQUIRE(after.nodes.size() <= before.nodes.size());
    REQUIRE(std::ranges::is_permutation(after.order, before.order));
    std::vector<Bdd> rebuilt = {Bdd(false), Bdd(true)};
    for (const auto& [variable, low, high] : std::span(after.nodes).subspan(2)) {
      rebuilt.push_back(choose(Bdd::variable(variable), rebuilt.at(high), rebuilt.at(low)));
    }
    for (std::size_t index = 0; index < functions.size(); ++index) {
      REQUIRE(rebuilt[after.roots[index]] == functions[index]);
    }
  }
}

TEST_CASE("composition stays within BuDDy's stack") {
  constexpr std::uint32_t count = 40;
  Budget budget;
  const BddManager manager(first(count), budget);
  Bdd cube(true);
  Bdd parity;
  for (const std::uint32_t variable : first(count)) {
    cube = cube & Bdd::variable(variable);
    parity = differ(parity, Bdd::variable(variable));
  }
  std::vector<Bdd> others;
  for (const std::uint32_t variable : first(count)) others.push_back(differ(parity, Bdd::variable(variable)));
  CHECK(compose(cube, first(count), others) == cube);
}

TEST_CASE("a collection in a deep operation reads no uninitialised memory") {
  mallopt(M_PERTURB, 165);
  {
    constexpr std::uint32_t count = 400;
    Budget budget;
    const BddManager manager(first(count), budget);
    std::vector<Bdd> parities(1);
    for (const std::uint32_t variable : first(count)) {
      parities.push_back(differ(parities.back(), Bdd::variable(variable)));
    }
    CHECK(differ(parities[count], parities[count - 1]) == Bdd::variable(count - 1));
  }
  mallopt(M_PERTURB, 0);
}

TEST_CASE("a manager without variables can follow another") {
  Budget budget;
  for (const std::size_t count : {3U, 0U, 0U, 5U}) {
    const BddManager manager(first(count), budget);
    CHECK((!Bdd(false)).is_true());
  }
  CHECK_THROWS_AS(BddManager(first(BddManager::max_variables + 1), budget), GaveUp);
}

TEST_CASE("BDDs stop at the limits, and never yield false instead") {
  for (Budget budget : {Budget({.seconds = 0.1}), Budget({.megabytes = 80})}) {
    const BddManager manager(first(80), budget);
    CHECK_THROWS_AS(product_bit(40), Stopped);
  }
  Budget budget;
  const BddManager manager(first(8), budget);
  CHECK_FALSE(product_bit(4).is_false());
}

TEST_CASE("threads take turns with BuDDy") {
  std::array<bool, 2> is_right = {};
  const auto work = [](bool& result) {
    Budget budget;
    const BddManager manager(first(40), budget);
    result = exists(first(20), halves_are_equal(20)).is_true();
  };
  {
    const std::jthread other(work, std::ref(is_right[0]));
    work(is_right[1]);
  }
  CHECK(is_right == std::array{true, true});
}

}  // namespace haven::test
