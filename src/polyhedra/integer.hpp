// Exact numbers that live in a machine word while they fit, and in GMP when they do not. Nearly all numbers
// in a polyhedral fixpoint are small, and GMP would spend its time allocating them.
#pragma once

#include <gmpxx.h>

#include <compare>
#include <cstdint>
#include <limits>
#include <memory>

namespace haven::polyhedra {

__extension__ using DoubleWord = __int128;

class Integer {
 public:
  /// Not for the lowest std::int64_t, which counts as large so that negation cannot overflow.
  Integer(std::int64_t value = 0) : word_(value) {}  // NOLINT(google-explicit-constructor)
  explicit Integer(const mpz_class& value);
  Integer(const Integer& other) : word_(other.word_), large_(other.large_ ? other.copy_large() : nullptr) {}
  Integer(Integer&&) noexcept = default;
  Integer& operator=(const Integer& other) {
    if (this == &other) return *this;
    word_ = other.word_;
    if (large_ || other.large_) large_ = other.large_ ? other.copy_large() : nullptr;
    return *this;
  }
  Integer& operator=(Integer&&) noexcept = default;
  ~Integer() = default;

  [[nodiscard]] mpz_class to_mpz() const { return large_ ? *large_ : mpz_class(word_); }
  /// What an operation on it costs, against one on a word.
  [[nodiscard]] std::size_t cost() const { return large_ ? 8 + mpz_size(large_->get_mpz_t()) : 1; }
  [[nodiscard]] bool is_small() const { return !large_; }
  /// The value if it is small; else its sign, doubled.
  [[nodiscard]] std::int64_t word() const { return word_; }
  [[nodiscard]] int sign() const { return static_cast<int>(word_ > 0) - static_cast<int>(word_ < 0); }
  [[nodiscard]] bool is_zero() const { return word_ == 0; }
  [[nodiscard]] bool is_one() const { return word_ == 1; }
  [[nodiscard]] std::size_t hash() const {
    return large_ ? mpz_get_ui(large_->get_mpz_t()) : static_cast<std::size_t>(word_);
  }

  friend bool operator==(const Integer& a, const Integer& b) { return (a <=> b) == 0; }
  friend std::strong_ordering operator<=>(const Integer& a, const Integer& b) {
    return are_small(a, b) ? a.word_ <=> b.word_ : compare_large(a, b) <=> 0;
  }
  friend Integer operator-(const Integer& a) { return a.large_ ? large_product(a, -1) : Integer(-a.word_); }
  friend Integer operator+(const Integer& a, const Integer& b) {
    const DoubleWord sum = DoubleWord{a.word_} + b.word_;
    return are_small(a, b) && fits(sum) ? Integer(static_cast<std::int64_t>(sum))
                                        : large_cross(a, 1, b, -1, 1);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    const DoubleWord difference = DoubleWord{a.word_} - b.word_;
    return are_small(a, b) && fits(difference) ? Integer(static_cast<std::int64_t>(difference))
                                               : large_cross(a, 1, b, 1, 1);
  }
  friend Integer operator*(const Integer& a, const Integer& b) {
    const DoubleWord product = DoubleWord{a.word_} * b.word_;
    return are_small(a, b) && fits(product) ? Integer(static_cast<std::int64_t>(product))
                                            : large_product(a, b);
  }
  /// Rounds down. The divisor is positive.
  friend Integer operator/(const Integer& a, const Integer& b) {
    if (b.is_one()) return a;
    return are_small(a, b) ? Integer((a.word_ / b.word_) - (a.word_ % b.word_ < 0 ? 1 : 0))
                           : large_quotient(a, b);
  }

  void add_product(const Integer& a, const Integer& b) {
    const DoubleWord sum = (DoubleWord{a.word_} * b.word_) + word_;
    if (is_small() && are_small(a, b) && fits(sum)) {
      word_ = static_cast<std::int64_t>(sum);
    } else {
      *this = large_cross(a, b, *this, -1, 1);
    }
  }

  /// (a b - c d) / divisor, which must be whole.
  friend Integer cross(const Integer& a, const Integer& b, const Integer& c, const Integer& d,
                       const Integer& divisor) {
    if (are_small(a, b) && are_small(c, d) && divisor.is_small()) {
      const DoubleWord total = (DoubleWord{a.word_} * b.word_) - (DoubleWord{c.word_} * d.word_);
      if (fits(total)) {
        return divisor.is_one() ? static_cast<std::int64_t>(total)
                                : static_cast<std::int64_t>(total) / divisor.word_;
      }
      if (fits(total / divisor.word_)) return static_cast<std::int64_t>(total / divisor.word_);
    }
    return large_cross(a, b, c, d, divisor);
  }

  /// Of a b with c d.
  friend std::strong_ordering compare_products(const Integer& a, const Integer& b, const Integer& c,
                                               const Integer& d) {
    if (are_small(a, b) && are_small(c, d))
      return DoubleWord{a.word_} * b.word_ <=> DoubleWord{c.word_} * d.word_;
    return large_cross(a, b, c, d, 1).sign() <=> 0;
  }

  friend Integer gcd(const Integer& a, const Integer& b);

 private:
  class View;

  static bool are_small(const Integer& a, const Integer& b) { return !a.large_ && !b.large_; }
  static bool fits(DoubleWord value) {
    constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
    return -most <= value && value <= most;
  }
  [[nodiscard]] std::unique_ptr<mpz_class> copy_large() const;
  static int compare_large(const Integer& a, const Integer& b);
  static Integer large_product(const Integer& a, const Integer& b);
  static Integer large_quotient(const Integer& a, const Integer& b);
  static Integer large_cross(const Integer& a, const Integer& b, const Integer& c, const Integer& d,
                             const Integer& divisor);

  std::int64_t word_;
  std::unique_ptr<mpz_class> large_;
};

inline Integer abs(const Integer& a) { return a.sign() < 0 ? -a : a; }
inline Integer lcm(const Integer& a, const Integer& b) { return a / gcd(a, b) * b; }

/// In lowest terms, with a positive denominator.
class Rational {
 public:
  Rational(std::int64_t value = 0) : numerator_(value) {}    // NOLINT(google-explicit-constructor)
  Rational(Integer value) : numerator_(std::move(value)) {}  // NOLINT(google-explicit-constructor)
  Rational(const Integer& numerator, const Integer& denominator);
  explicit Rational(const mpq_class& value) : numerator_(value.get_num()), denominator_(value.get_den()) {}

  [[nodiscard]] mpq_class to_mpq() const { return {numerator_.to_mpz(), denominator_.to_mpz()}; }
  [[nodiscard]] const Integer& numerator() const { return numerator_; }
  [[nodiscard]] const Integer& denominator() const { return denominator_; }
  [[nodiscard]] int sign() const { return numerator_.sign(); }
  [[nodiscard]] bool is_whole() const { return denominator_.is_one(); }
  [[nodiscard]] Integer floor() const { return numerator_ / denominator_; }
  [[nodiscard]] Integer ceiling() const { return -(-numerator_ / denominator_); }

  friend bool operator==(const Rational&, const Rational&) = default;
  friend std::strong_ordering operator<=>(const Rational& a, const Rational& b) {
    return compare_products(a.numerator_, b.denominator_, b.numerator_, a.denominator_);
  }
  friend Rational operator-(Rational a) {
    a.numerator_ = -a.numerator_;
    return a;
  }
  friend Rational operator-(const Rational& a, const Rational& b) {
    if (a.is_whole() && b.is_whole()) return a.numerator_ - b.numerator_;
    return {cross(a.numerator_, b.denominator_, b.numerator_, a.denominator_, 1),
            a.denominator_ * b.denominator_};
  }
  friend Rational operator+(const Rational& a, const Rational& b) { return a - -b; }
  friend Rational operator*(const Rational& a, const Rational& b) {
    if (a.is_whole() && b.is_whole()) return a.numerator_ * b.numerator_;
    return {a.numerator_ * b.numerator_, a.denominator_ * b.denominator_};
  }
  friend Rational operator/(const Rational& a, const Rational& b) {
    if (b.is_whole() && b.numerator_.is_one()) return a;
    return {a.numerator_ * b.denominator_, a.denominator_ * b.numerator_};
  }

 private:
  Integer numerator_;
  Integer denominator_ = 1;
};

}  // namespace haven::polyhedra
