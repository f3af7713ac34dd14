#include "polyhedra/integer.hpp"

#include "support/test.hpp"

namespace haven::test {

TEST_CASE("integers agree with GMP on both sides of a machine word") {
  using polyhedra::Integer;
  using polyhedra::Rational;
  Random random(1);
  const auto draw = [&] {
    const mpz_class power = mpz_class(1) << std::array{0U, 31U, 32U, 62U, 63U, 64U, 127U}.at(random.below(7));
    return mpz_class((random.percent(50) ? power : mpz_class(-power)) +
                     (static_cast<int>(random.below(5)) - 2));
  };
  for (int round = 0; round < 3000; ++round) {
    const mpz_class a = draw();
    const mpz_class b = draw();
    const mpz_class c = draw();
    const mpz_class positive = abs(draw()) + 1;
    CAPTURE(a.get_str(), b.get_str(), c.get_str(), positive.get_str());
    const Integer x(a);
    const Integer y(b);
    const Integer z(c);
    const Integer divisor(positive);
    Integer total = z;
    total.add_product(x, y);
    mpz_class floor;
    mpz_fdiv_q(floor.get_mpz_t(), a.get_mpz_t(), positive.get_mpz_t());
    REQUIRE((x + y).to_mpz() == a + b);
    REQUIRE((x - y).to_mpz() == a - b);
    REQUIRE((-x * y).to_mpz() == -a * b);
    REQUIRE(total.to_mpz() == (a * b) + c);
    REQUIRE((x / divisor).to_mpz() == floor);
    REQUIRE(gcd(x, y).to_mpz() == gcd(a, b));
    REQUIRE(cross(x, divisor, divisor, y, divisor).to_mpz() == a - b);
    REQUIRE((x < y) == (a < b));
    REQUIRE(std::is_lt(compare_products(x, y, z, divisor)) == (a * b < c * positive));
    REQUIRE((x + y - y).is_small() == x.is_small());
    REQUIRE((Rational(x, divisor) + Rational(y) / Rational(-divisor)).to_mpq() ==
            mpq_class(a - b) / positive);
  }
}

}  // namespace haven::test
