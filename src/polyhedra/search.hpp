// Looks for a point that lies outside some polyhedra and inside some unions. Emptiness, inclusion in a union,
// and complement all come down to that.
//
// Each such demand is a clause. The search takes the simplex's point, picks a clause that the point breaks,
// and tries each way to mend it. So it never branches on a clause that happens to hold. A dead end tells
// which choices caused it, and the search jumps back over the others.
#pragma once

#include <bitset>
#include <functional>

#include "polyhedra/simplex.hpp"

namespace haven::polyhedra {

/// When it finds no point, there is none. A point that it finds is whole on the integer dimensions, unless a
/// few steps of branch and bound have not settled the matter.
class Search {
 public:
  /// Within `context`. Keeps a reference to `space`.
  Search(Space& space, const Polyhedron& context) : space_(space), simplex_(space) { simplex_.push(context); }

  /// Both keep a reference to their argument. Clauses are numbered from 0.
  void avoid(const Polyhedron& polyhedron) { clauses_.push_back({&polyhedron, nullptr}); }
  void require(const Union& parts) { clauses_.push_back({nullptr, &parts}); }
  void set_enabled(std::size_t clause, bool is_enabled) { clauses_[clause].is_enabled = is_enabled; }

  bool find(const Polyhedron& within = {});
  /// Calls `exclude` at one point after another, until none is left. It must add a clause that the point
  /// breaks.
  void enumerate(const Polyhedron& within, const std::function<void()>& exclude);

  [[nodiscard]] const Point& point() const { return simplex_.point(); }
  /// After a `find` that failed: the clauses that it took, some perhaps more than once.
  [[nodiscard]] const std::vector<std::size_t>& clauses_used() const { return used_; }

 private:
  struct Clause {
    const Polyhedron* avoided;
    const Union* required;
    bool is_enabled = true;
    /// One more than how often all its ways have failed.
    std::size_t weight = 1;

    [[nodiscard]] std::size_t ways() const { return avoided != nullptr ? avoided->size() : required->size(); }
  };

  /// Positions in the simplex's stack. The last bit stands for all from there on.
  static constexpr std::size_t blame_bits = 256;
  using Blame = std::bitset<blame_bits>;

  bool run(const Polyhedron& within);
  /// True at a point; else `blame` has the constraints that left none.
  bool descend(Blame& blame, std::size_t roundings_left);
  bool branch(std::size_t clause, Blame& blame, std::size_t roundings_left);
  bool round(Dimension dimension, Blame& blame, std::size_t roundings_left);
  std::optional<std::size_t> broken_clause();
  [[nodiscard]] std::optional<Dimension> fractional_dimension() const;

  Space& space_;
  Simplex simplex_;
  std::vector<Clause> clauses_;
  std::vector<std::size_t> used_;
  const std::function<void()>* exclude_ = nullptr;
};

inline bool is_empty(Space& space, const Polyhedron& polyhedron) {
  return polyhedron.is_plainly_empty() || !Search(space, polyhedron).find();
}

/// Adds to `cube` a constraint that holds at `point` and keeps out all of `avoided`, unless it plainly has
/// one.
void separate(Polyhedron& cube, const Polyhedron& avoided, const Point& point);

/// Of the parts that hold `point`, the one that adds least to `cube`.
std::size_t cheapest_part(const Union& parts, const Polyhedron& cube, const Point& point);

/// The points of `context` outside all of `parts`. Nothing if that takes more than `most` polyhedra.
std::optional<Union> complement(Space& space, const Union& parts, const Polyhedron& context,
                                std::size_t most = std::numeric_limits<std::size_t>::max());

}  // namespace haven::polyhedra
