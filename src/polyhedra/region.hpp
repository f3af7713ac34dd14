#pragma once

#include <functional>

#include "polyhedra/search.hpp"

namespace haven::polyhedra {

/// A growing set, as a union of polyhedra that are kept large and few: that decides the speed of a fixpoint.
///
/// A new polyhedron loses each constraint without which it still lies within the old set and the new parts
/// together. An old one goes when the others cover it. Each keeps a point that no other has, and needs a look
/// only when a new one takes that point.
class Region {
 public:
  /// The caller's name for a polyhedron.
  using Tag = std::uint32_t;

  struct Cube {
    Polyhedron polyhedron;
    Point witness;
    Tag tag = 0;
  };

  /// A new polyhedron lies within these old ones and these of the added parts.
  struct Sources {
    std::vector<Tag> cubes;
    std::vector<std::size_t> parts;
  };
  using Recorder = std::function<Tag(const Polyhedron&, const Sources&)>;

  /// Only the points of `context` count. Returns whether any is new.
  bool add(Space& space, const Polyhedron& context, const Union& parts, const Recorder& record);

  [[nodiscard]] const std::vector<Cube>& cubes() const { return cubes_; }
  [[nodiscard]] Union polyhedra() const;

  /// A search for the points of `context` outside this region. Its clauses are the cubes, in their order.
  [[nodiscard]] Search outside(Space& space, const Polyhedron& context) const;

 private:
  void prune(Space& space, const Polyhedron& context, std::size_t first_new);

  std::vector<Cube> cubes_;
};

/// The same points within `context`, as few and large polyhedra.
Union simplified(Space& space, const Union& parts, const Polyhedron& context);

}  // namespace haven::polyhedra
