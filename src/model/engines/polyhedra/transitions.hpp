#pragma once

#include <map>

#include "model/engines/polyhedra/linearizer.hpp"

namespace haven::model::polyhedral {

/// A case of a move at a location, in which the data change by one affine map.
struct Branch {
  Player player;
  /// Over the data and the arguments.
  Union guard;
  const AffineMap* update;
  /// Those that are left in the guard or the update.
  std::vector<Dimension> arguments;
  /// Control variables with their new values.
  std::vector<std::pair<std::size_t, std::int64_t>> changes;
  /// It is another branch with each argument at one of its bounds, so it adds no move. Where more of an
  /// argument is always better, the corners do all that the other can, and need no quantifier.
  bool is_corner = false;
};

/// The moves as branches. A move mostly reads few control variables, and is worked out once for their values.
class Transitions {
 public:
  /// Keeps references to both arguments.
  Transitions(const Layout& layout, Space& space);

  /// What the data satisfy everywhere.
  [[nodiscard]] const Polyhedron& domain() const { return domain_; }

  std::vector<const Branch*> at(const ControlValues& location);

 private:
  struct Rule {
    const GroundMove* step;
    std::vector<std::size_t> control_read;
    std::map<ControlValues, std::vector<Branch>> known = {};
  };

  /// A branch, with the new values of the variables so far.
  struct Partial {
    Branch branch;
    polyhedra::Weights<Affine> images;
  };

  void assign(Partial& partial, const Term& variable, Affine value) const;
  /// One for each case of the variable's new value that can occur.
  std::vector<Partial> split(const std::vector<Partial>& partials, const Term& variable,
                             const Linearizer::Cases& cases);
  /// The conjuncts of a formula that are convex. With an empty `location`, those that read no control
  /// variable.
  Polyhedron convex_part(const Term& formula, const Terms& variables, const ControlValues& location);
  std::vector<Branch> branches_of(const GroundMove& step, Linearizer& linearizer, const Polyhedron& context);
  void add_corners(const Branch& branch, std::vector<Branch>& corners);
  void drop_unread_arguments(Branch& branch, const Terms& arguments);

  const Layout& layout_;
  Space& space_;
  Polyhedron domain_;
  std::vector<Rule> rules_;
  std::map<polyhedra::Weights<Affine>, AffineMap> updates_;
};

}  // namespace haven::model::polyhedral
