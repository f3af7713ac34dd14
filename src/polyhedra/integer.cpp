#include "polyhedra/integer.hpp"

#include <cassert>
#include <numeric>

namespace haven::polyhedra {

/// Lends an Integer to GMP without allocating.
class Integer::View {
 public:
  explicit View(const Integer& value)
      : limb_(static_cast<mp_limb_t>(std::abs(value.word_))),
        number_(value.large_ ? value.large_->get_mpz_t() : mpz_roinit_n(&small_, &limb_, value.sign())) {}

  [[nodiscard]] mpz_srcptr get() const { return number_; }

 private:
  mp_limb_t limb_;
  __mpz_struct small_{};
  mpz_srcptr number_;
};

namespace {

/// Keeps its memory from one operation to the next.
mpz_class& scratch() {
  static thread_local mpz_class number;
  return number;
}

}  // namespace

Integer::Integer(const mpz_class& value) : word_(std::int64_t{2} * sgn(value)) {
  if (value.fits_slong_p() && fits(value.get_si())) {
    word_ = value.get_si();
  } else {
    large_ = std::make_unique<mpz_class>(value);
  }
}

std::unique_ptr<mpz_class> Integer::copy_large() const { return std::make_unique<mpz_class>(*large_); }

int Integer::compare_large(const Integer& a, const Integer& b) {
  return mpz_cmp(View(a).get(), View(b).get());
}

Integer Integer::large_product(const Integer& a, const Integer& b) {
  mpz_class& result = scratch();
  mpz_mul(result.get_mpz_t(), View(a).get(), View(b).get());
  return Integer(result);
}

Integer Integer::large_quotient(const Integer& a, const Integer& b) {
  mpz_class& result = scratch();
  mpz_fdiv_q(result.get_mpz_t(), View(a).get(), View(b).get());
  return Integer(result);
}

Integer Integer::large_cross(const Integer& a, const Integer& b, const Integer& c, const Integer& d,
                             const Integer& divisor) {
  mpz_class& result = scratch();
  mpz_mul(result.get_mpz_t(), View(a).get(), View(b).get());
  mpz_submul(result.get_mpz_t(), View(c).get(), View(d).get());
  if (!divisor.is_one()) mpz_divexact(result.get_mpz_t(), result.get_mpz_t(), View(divisor).get());
  return Integer(result);
}

Integer gcd(const Integer& a, const Integer& b) {
  if (a.is_one() || b.is_one()) return 1;
  if (Integer::are_small(a, b)) return std::gcd(a.word_, b.word_);
  mpz_class& result = scratch();
  mpz_gcd(result.get_mpz_t(), Integer::View(a).get(), Integer::View(b).get());
  return Integer(result);
}

Rational::Rational(const Integer& numerator, const Integer& denominator) {
  assert(!denominator.is_zero());
  const Integer divisor = gcd(numerator, denominator);
  numerator_ = (denominator.sign() < 0 ? -numerator : numerator) / divisor;
  denominator_ = abs(denominator) / divisor;
}

}  // namespace haven::polyhedra
