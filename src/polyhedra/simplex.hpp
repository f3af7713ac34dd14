// An exact simplex method for many constraints in few dimensions.
//
// It keeps no tableau. A basis is one tight constraint for each dimension, or a free slot where none is tight
// yet, and only its inverse is stored. Other constraints are just evaluated at the current point, so adding
// and removing them costs nothing. The inverse is kept in integers over a common denominator, which stays a
// determinant of the constraints because each pivot divides by the one before (Bareiss). Bland's rule rules
// out cycling.
#pragma once

#include "polyhedra/point.hpp"

namespace haven::polyhedra {

/// Over the rationals: it does not look for whole values of integer dimensions.
class Simplex {
 public:
  /// Keeps a reference to `space`.
  explicit Simplex(Space& space) : space_(space) { point_.stamp = space.new_stamp(); }

  /// Constraints form a stack, and are known by their positions in it.
  void push(const Constraint& constraint);
  void push(const Polyhedron& polyhedron) {
    for (const Constraint& constraint : polyhedron) push(constraint);
  }
  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  /// Pops down to this size. The point stays where it is.
  void truncate(std::size_t size);
  void set_enabled(std::size_t position, bool is_enabled);

  /// Moves to a point that satisfies all constraints, if there is one.
  bool check();
  [[nodiscard]] const Point& point() const { return point_; }
  /// After a `check` that failed: positions of constraints that contradict each other.
  [[nodiscard]] const std::vector<std::size_t>& conflict() const { return conflict_; }

  /// After a `check` that succeeded: the least upper bound of a form, if it has one.
  std::optional<Rational> supremum(const Form& form);

 private:
  static constexpr std::size_t free_slot = std::numeric_limits<std::size_t>::max();

  struct Row {
    Constraint constraint;
    bool is_enabled = true;
  };

  void make_room_for(const Form& form);
  /// Sets `rates_` to how fast the form grows with each slot's value.
  void express(const Form& form);
  /// The slot to move, so that the expressed form grows (1) or falls (-1).
  [[nodiscard]] std::optional<std::size_t> slot_to_move(int direction) const;
  /// The constraint that first stops a move of this slot in this direction.
  [[nodiscard]] std::optional<std::size_t> first_obstacle(std::size_t slot, int direction) const;
  /// Makes a constraint tight, in place of what `slot` held. Its form must have been expressed.
  void pivot(std::size_t position, std::size_t slot);

  Space& space_;
  std::vector<Row> rows_;
  /// So many rows are known to hold at the point.
  std::size_t satisfied_ = 0;
  /// For each slot, the position of its constraint.
  std::vector<std::size_t> basis_;
  /// For each slot, how the point moves as the slot's value grows by `determinant_`.
  std::vector<std::vector<Integer>> directions_;
  Integer determinant_ = 1;
  /// A multiple of the tight bounds' denominators. The point's denominator is this times the determinant.
  Integer bounds_denominator_ = 1;
  Point point_;
  std::vector<Integer> rates_;
  std::vector<std::size_t> conflict_;
};

}  // namespace haven::polyhedra
