// Conditions and numbers over a word with a head and N cells, as automata (Büchi, Elgot and Trakhtenbrot).
// Each scalar, array, index and bound variable has a track. A quantifier is a projection.
#pragma once

#include <map>

#include "sizes/alphabet.hpp"

namespace haven::language::sized {

using automata::Track;
using Condition = automata::TrackAutomaton;

/// A constant plus multiples of unknowns. An unknown is N, the place of the mark on a track, or a sum over
/// the cells.
struct Linear {
  static constexpr Track size = std::numeric_limits<Track>::max();

  std::int64_t constant = 0;
  std::map<Track, std::int64_t> weights = {};

  static Linear of(Track unknown, std::int64_t offset = 0) { return {offset, {{unknown, 1}}}; }
  [[nodiscard]] Linear plus(const Linear& other, std::int64_t factor = 1) const;
  auto operator<=>(const Linear&) const = default;
};

/// A number, by cases that exclude each other. A truth value is 0 or 1.
using Cases = std::map<Linear, Condition>;

inline Cases just(const Linear& value) { return {{value, Condition()}}; }

/// The constant, if that is all there is to it.
std::optional<std::int64_t> constant_of(const Cases& value);

/// No automaton can do this. The message names the construct.
class NotRegular : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Logic {
 public:
  /// Automata count in unary, so what they count up to is limited.
  static constexpr std::int64_t max_count = 4096;

  /// Keeps a reference to `budget`.
  explicit Logic(Budget& budget) : budget_(budget) {}

  Track new_track() { return tracks_++; }

  Condition both(const Condition& left, const Condition& right) { return left.intersect(right, budget_); }
  Condition either(const Condition& left, const Condition& right) { return left.unite(right, budget_); }

  /// That the track has one mark. On the head, that stands for the place -1.
  Condition is_place(Track track, bool may_mark_head = false);
  Condition exists(Track place, const Condition& condition) {
    return both(is_place(place), condition).project({place}, budget_);
  }
  Condition for_all(Track place, const Condition& condition) {
    return exists(place, condition.complement()).complement();
  }

  /// That a scalar has this digit, or an array at the cell that `place` marks.
  Condition has_digit(const sizes::Field& field, Track track, Track place, std::uint32_t digit);
  Condition stays(const sizes::Field& field);

  // These throw NotRegular.
  Condition at_most(const Cases& left, const Cases& right);
  Condition equal(const Cases& left, const Cases& right);
  Cases plus(const Cases& left, const Cases& right, std::int64_t factor = 1);
  Cases times(const Cases& left, const Cases& right);
  Cases quotient(const Cases& dividend, const Cases& divisor);
  Cases remainder(const Cases& dividend, const Cases& divisor);
  /// Of `addend` over all cells, where it depends on the place `place`.
  Cases sum(Track place, const Cases& addend);

  Cases choose(const Condition& test, const Cases& then, const Cases& otherwise);
  /// `value`, which depends on `place` by its conditions alone, with that at `index`.
  Cases at(const Cases& value, Track place, const Cases& index);
  void add_case(Cases& cases, const Linear& value, const Condition& when);

 private:
  /// A track that holds what each cell adds.
  struct Sum {
    std::vector<std::int64_t> addends;
    Condition definition;
  };

  /// That the value is at most 0, or with a modulus, a multiple of that.
  Condition count(const Linear& value, std::int64_t modulus = 0);
  Condition is_zero(const Linear& value) { return both(count(value), count(Linear().plus(value, -1))); }
  Cases wrapped(const Linear& value);
  template <class Combine>
  Cases combined(const Cases& left, const Cases& right, Combine combine);

  Budget& budget_;
  Track tracks_ = 0;
  std::map<Track, Sum> sums_;
  std::map<std::pair<Linear, std::int64_t>, Condition> counted_;
};

}  // namespace haven::language::sized
