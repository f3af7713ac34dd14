// Abstract interpretation with an interval for each variable at each location (Cousot and Cousot). A bound
// that keeps growing jumps to the next constant that the game compares the variable with, and at last is
// given up, so the pass ends. The bounds matter: many attractors close within them, and never would in the
// whole space.
#include "model/engines/polyhedra/forward_pass.hpp"

#include <deque>
#include <set>

#include "polyhedra/projection.hpp"
#include "polyhedra/region.hpp"

namespace haven::model::polyhedral {
namespace {

/// The check takes a query or two for each, so more would not be proved in reasonable time.
constexpr std::size_t max_locations = 30'000;
/// How often a bound may grow before it jumps, and before it is given up.
constexpr int exact_raises = 2;
constexpr int max_raises = 6;

struct TooManyLocations : std::exception {};

class ForwardPass {
 public:
  ForwardPass(const Layout& layout, Transitions& transitions, Space& space)
      : layout_(layout),
        game_(layout.game()),
        transitions_(transitions),
        space_(space),
        no_change_(space, {}) {
    for (Dimension dimension = 0; dimension < layout.data().size(); ++dimension) {
      for (const Form* side : {space.axis(dimension), space.axis(dimension)->opposite}) {
        sides_.push_back(side);
        thresholds_[side].insert(0);
      }
    }
    note_thresholds({transitions.domain()});
  }

  std::vector<Location> run() && {
    ControlValues values;
    add_initial(game_.initial, values);
    for (; !pending_.empty(); pending_.pop_front()) propagate(pending_.front());
    std::vector<Location> locations;
    for (Node& node : nodes_) {
      node.location.bounds = bounds_of(node);
      add_edges(node);
      locations.push_back(std::move(node.location));
    }
    return locations;
  }

 private:
  struct Side {
    std::optional<Rational> bound;
    int raises = 0;
  };
  struct Node {
    Location location;
    std::vector<const Branch*> branches = {};
    /// For each branch, once it has been found possible.
    std::vector<std::optional<LocationId>> targets = {};
    std::vector<Side> sides = {};
    bool is_pending = false;
  };

  void add_initial(const Term& formula, ControlValues& values) {
    if (is_false(formula)) return;
    if (values.size() == layout_.control().size()) {
      const Union parts = Linearizer(layout_, space_, values, transitions_.domain()).where(formula);
      for (const Polyhedron& part : parts) {
        polyhedra::Search search(space_, part & transitions_.domain());
        if (!search.find()) continue;
        polyhedra::Simplex simplex(space_);
        simplex.push(part & transitions_.domain());
        simplex.check();
        const LocationId location = find_or_add(values);
        nodes_[location].location.initial.push_back(part);
        enter(location, simplex, no_change_);
      }
      return;
    }
    const Term& variable = layout_.control()[values.size()];
    const terms::Interval range = terms::Bounds(formula).of(variable);
    for (Number value = range.low.value_or(0); value <= range.high; value += 1) {
      space_.spend(64 * game_.state.size());
      values.push_back(value.get_num().get_si());
      add_initial(terms::Substitution({variable}, Terms{constant(variable->sort, value)})(formula), values);
      values.pop_back();
    }
  }

  LocationId find_or_add(const ControlValues& values) {
    const auto [entry, is_new] = numbers_.try_emplace(values, nodes_.size());
    if (!is_new) return entry->second;
    if (nodes_.size() == max_locations) throw TooManyLocations();
    Node& node = nodes_.emplace_back(Node{{values, {}}});
    Linearizer linearizer(layout_, space_, values, transitions_.domain());
    if (game_.goal != Goal::parity) node.location.marked = linearizer.where(game_.targets);
    node.location.owned = {linearizer.where(game_.player1_moves, false),
                           linearizer.where(game_.player1_moves)};
    const bool is_final = node.location.marked == Union(1);
    if (!is_final) node.branches = transitions_.at(values);
    node.targets.resize(node.branches.size());
    for (const Branch* branch : node.branches) note_thresholds(branch->guard);
    return entry->second;
  }

  void note_thresholds(const Union& parts) {
    for (const Polyhedron& part : parts) {
      for (const Constraint& constraint : part) {
        if (constraint.form->weights.size() != 1) continue;
        thresholds_[constraint.form].insert(constraint.bound);
        thresholds_[constraint.form->opposite].insert(negation(constraint).bound);
      }
    }
  }

  [[nodiscard]] Polyhedron bounds_of(const Node& node) const {
    Polyhedron bounds = transitions_.domain();
    for (std::size_t index = 0; index < sides_.size(); ++index) {
      if (const auto& bound = node.sides[index].bound) bounds.add(bounded(sides_[index], *bound));
    }
    return bounds;
  }

  void propagate(LocationId source) {
    Node& node = nodes_[source];
    node.is_pending = false;
    polyhedra::Simplex simplex(space_);
    simplex.push(bounds_of(node));
    const std::size_t base = simplex.size();
    for (std::size_t index = 0; index < node.branches.size(); ++index) {
      const Branch& branch = *node.branches[index];
      for (const Polyhedron& part : branch.guard) {
        simplex.truncate(base);
        simplex.push(part);
        if (!simplex.check()) continue;
        std::optional<LocationId>& target = node.targets[index];
        if (!target) {
          ControlValues values = node.location.values;
          for (const auto& [variable, value] : branch.changes) values[variable] = value;
          target = find_or_add(values);
        }
        enter(*target, simplex, *branch.update);
      }
    }
  }

  /// Widens the location's bounds to hold the image of the simplex's polyhedron.
  void enter(LocationId location, polyhedra::Simplex& simplex, const AffineMap& update) {
    Node& node = nodes_[location];
    const bool is_first = node.location.sample.stamp == 0;
    if (is_first) node.location.sample = image_of(space_, simplex.point(), update, layout_.data().size());
    node.sides.resize(sides_.size());
    bool has_grown = is_first;
    for (std::size_t index = 0; index < sides_.size(); ++index) {
      Side& side = node.sides[index];
      if (!is_first && !side.bound) continue;
      const AffineMap::Image& image = update.image_of(sides_[index]);
      std::optional<Rational> bound = simplex.supremum(*image.form);
      if (bound) bound = bounded(sides_[index], (*bound * image.scale) + image.offset).bound;
      if (!is_first && bound && *bound <= *side.bound) continue;
      if (!is_first && bound && ++side.raises > exact_raises) {
        const std::set<Rational>& thresholds = thresholds_[sides_[index]];
        const auto next = thresholds.lower_bound(*bound);
        bound = next != thresholds.end() && side.raises <= max_raises ? std::optional(*next) : std::nullopt;
      }
      side.bound = std::move(bound);
      has_grown = true;
    }
    if (has_grown && !std::exchange(node.is_pending, true)) pending_.push_back(location);
  }

  /// Branches that do the same become one edge.
  void add_edges(Node& node) {
    std::vector<Edge>& edges = node.location.edges;
    std::map<std::tuple<Player, LocationId, const AffineMap*, std::vector<Dimension>, bool>, std::size_t>
        known;
    for (std::size_t index = 0; index < node.branches.size(); ++index) {
      const Branch& branch = *node.branches[index];
      const std::optional<LocationId> target = node.targets[index];
      if (!target) continue;
      const auto [entry, is_new] = known.try_emplace(
          {branch.player, *target, branch.update, branch.arguments, branch.is_corner}, edges.size());
      if (is_new)
        edges.push_back({branch.player, *target, {}, branch.update, branch.arguments, branch.is_corner});
      for (const Polyhedron& part : branch.guard) add_part(edges[entry->second].guard, part);
    }
    for (Edge& edge : edges) {
      if (edge.guard != Union(1)) edge.guard = simplified(space_, edge.guard, node.location.bounds);
    }
    std::erase_if(edges, [](const Edge& edge) { return edge.guard.empty(); });
  }

  const Layout& layout_;
  const Game& game_;
  Transitions& transitions_;
  Space& space_;
  AffineMap no_change_;
  /// Each data variable, and its negative.
  std::vector<const Form*> sides_;
  std::unordered_map<const Form*, std::set<Rational>> thresholds_;
  std::deque<Node> nodes_;
  std::map<ControlValues, LocationId> numbers_;
  std::deque<LocationId> pending_;
};

}  // namespace

std::optional<std::vector<Location>> reachable_locations(const Layout& layout, Transitions& transitions,
                                                         Space& space) {
  try {
    return ForwardPass(layout, transitions, space).run();
  } catch (const TooManyLocations&) {
    return std::nullopt;
  }
}

}  // namespace haven::model::polyhedral
