// Guesses at where an attractor is heading, from the cubes that one location has gained.
#pragma once

#include "model/engines/polyhedra/derivation.hpp"

namespace haven::model::polyhedral {

/// A set that holds a won cube, and a rank that is not negative on the rest of it.
struct Guess {
  enum class Kind : std::uint8_t { geometric, parametric, stable, steady, inequality };

  Kind kind;
  Polyhedron set;
  /// The rank is the largest of these, unless it `takes_least`.
  std::vector<Affine> ranks;
  /// The rank should fall by `step + slope * rank` each time round.
  Affine step;
  Rational slope = 0;
  /// The won cubes.
  FactIds bases = {};
  /// How many visits to the location one time round takes.
  std::size_t period = 1;
  /// Equal for guesses that differ only in where they start.
  std::size_t pattern = 0;
  /// The period counts rounds, in each of which the opponent may be trapped.
  bool needs_traps = false;
  bool takes_least = false;
};

/// The cube without one inequality, which becomes the rank. It has moved out by `shift`, if it has been seen
/// to.
Guess without_inequality(const polyhedra::Region::Cube& cube, const Constraint& constraint,
                         const std::optional<Rational>& shift = std::nullopt);

class Guesser {
 public:
  /// Keeps references to its arguments.
  Guesser(const Layout& layout, Space& space, const Location& location)
      : layout_(layout), space_(space), location_(location) {}

  /// After a visit in which the region has gained the cubes from `first_new` on. The likeliest guesses come
  /// first.
  std::vector<Guess> observe(const polyhedra::Region& region, FactId first_new);

  [[nodiscard]] std::size_t visits() const { return visits_; }
  /// The remainder of an integer, if the cubes have kept repeating along it with gaps between them. No
  /// polyhedron can stand for all of those.
  [[nodiscard]] std::optional<Term> period() const;

 private:
  struct Sighting {
    Polyhedron cube;
    std::size_t visit;
  };

  void extrapolate(const polyhedra::Region::Cube& cube, std::vector<Guess>& guesses) const;
  [[nodiscard]] std::optional<Guess> steady(const Polyhedron& cube,
                                            const std::vector<Rational>& shifts) const;
  void follow_parameters(const polyhedra::Region::Cube& cube, std::vector<Guess>& guesses) const;
  void follow_strides(const Polyhedron& cube);
  void keep_stable(const polyhedra::Region::Cube& cube, std::vector<Guess>& guesses);
  void drop_inequalities(const polyhedra::Region::Cube& cube, bool is_new, std::vector<Guess>& guesses) const;

  const Layout& layout_;
  Space& space_;
  const Location& location_;
  std::deque<Sighting> sightings_;
  /// They are nearest to the target, whose inequalities make the best ranks. Later cubes may replace them.
  std::vector<polyhedra::Region::Cube> first_cubes_;
  /// For a dimension and a stride: how many cubes in a row had come before, one stride away, and where the
  /// first of them lay.
  struct Streak {
    std::size_t cubes;
    Rational from;
    Rational to;
  };
  std::map<std::pair<Dimension, Rational>, Streak> streaks_;
  std::size_t visits_ = 0;
};

}  // namespace haven::model::polyhedral
