// Linear constraints over integer and real dimensions.
//
// The left side of a constraint is a Form, with coprime integer weights, and a Space has each form only once.
// So two bounds in one direction are compared by a pointer and a number, and a form's value at a point is
// worked out once for all constraints that have it.
#pragma once

#include <deque>
#include <exception>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/budget.hpp"
#include "base/pinned.hpp"
#include "polyhedra/integer.hpp"

namespace haven::polyhedra {

using Dimension = std::uint32_t;

/// By ascending dimension, without zeros.
template <class Number>
using Weights = std::vector<std::pair<Dimension, Number>>;

struct Form {
  Weights<Integer> weights;
  /// Has only integer dimensions, and so only whole values.
  bool is_integral = false;
  /// Opposite forms have neighbouring numbers.
  std::uint32_t number = 0;
  const Form* opposite = nullptr;

  /// Its value at the point with this stamp; see Point.
  struct Value {
    std::uint64_t stamp = 0;
    Integer finite;
    Integer infinitesimal;
  };
  mutable Value value = {};

  [[nodiscard]] Integer weight_of(Dimension dimension) const;
};

/// form <= bound, or form < bound. On an integral form the bound is whole, and never strict.
struct Constraint {
  const Form* form;
  Rational bound;
  bool is_strict = false;

  bool operator==(const Constraint&) const = default;
};

Constraint bounded(const Form* form, const Rational& bound, bool is_strict = false);

inline Constraint negation(const Constraint& constraint) {
  return bounded(constraint.form->opposite, -constraint.bound, !constraint.is_strict);
}

/// Of two constraints on the same form.
inline bool implies(const Constraint& tight, const Constraint& loose) {
  const auto order = tight.bound <=> loose.bound;
  return order < 0 || (order == 0 && (tight.is_strict || !loose.is_strict));
}

struct Affine {
  Weights<Rational> weights = {};
  Rational constant = 0;

  static Affine of(Dimension dimension) { return {{{dimension, 1}}}; }
  static Affine of(const Form& form);

  /// Adds `factor * other`.
  Affine& add(const Affine& other, const Rational& factor = 1);
  auto operator<=>(const Affine&) const = default;
};

/// The work that was allowed by a WorkLimit has been done.
class OutOfWork : public std::exception {};

class Space : Pinned {
 public:
  /// Keeps a reference to `budget`.
  explicit Space(Budget& budget);

  Dimension add_dimension(bool is_integer);
  [[nodiscard]] bool is_integer(Dimension dimension) const { return is_integer_[dimension]; }

  /// The weights are `scale` times those of `form`, and `scale` is positive.
  struct Scaled {
    const Form* form;
    Rational scale;
  };
  Scaled form_of(Weights<Integer> weights);
  Scaled form_of(const Weights<Rational>& weights);
  const Form* axis(Dimension dimension) { return form_of(Weights<Integer>{{dimension, 1}}).form; }

  Constraint at_most_zero(const Affine& affine, bool is_strict = false);

  /// Work is counted in steps of some nanoseconds, so that sharing it out does not depend on the clock.
  /// Throws Stopped or OutOfWork.
  void spend(std::size_t steps) {
    work_ += steps;
    if (work_ > work_limit_) throw OutOfWork();
    budget_.poll(steps);
  }
  [[nodiscard]] std::size_t work() const { return work_; }

  [[nodiscard]] Budget& budget() const { return budget_; }

  std::uint64_t new_stamp() { return ++stamps_; }

 private:
  friend class WorkLimit;

  Budget& budget_;
  std::vector<bool> is_integer_;
  std::deque<Form> forms_;
  std::unordered_multimap<std::size_t, const Form*> by_hash_;
  std::size_t work_ = 0;
  std::size_t work_limit_ = std::numeric_limits<std::size_t>::max();
  std::uint64_t stamps_ = 0;
};

/// While it lives, the space allows at most so much more work.
class WorkLimit : Pinned {
 public:
  WorkLimit(Space& space, std::size_t work) : space_(space), earlier_(space.work_limit_) {
    space.work_limit_ = std::min(earlier_, space.work() + work);
  }
  ~WorkLimit() { space_.work_limit_ = earlier_; }

 private:
  Space& space_;
  std::size_t earlier_;
};

}  // namespace haven::polyhedra
