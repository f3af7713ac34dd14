#pragma once

#include <memory>

#include "model/engines/polyhedra/transitions.hpp"
#include "polyhedra/point.hpp"

namespace haven::model::polyhedral {

using LocationId = std::uint32_t;
using LevelId = std::size_t;

/// Priorities that occur, favour one player, and have none of the other's between them.
struct Level {
  Player favoured;
  Number least_priority;
};

struct Edge {
  Player player;
  LocationId target;
  Union guard;
  const AffineMap* update;
  std::vector<Dimension> arguments;
  /// See Branch.
  bool is_corner;
};

struct Location {
  ControlValues values;
  /// Holds in all states here that a play can reach. Every set at this location is meant within it.
  Polyhedron bounds;
  Union initial = {};
  /// The targets, or for parity the states of the highest level.
  Union marked = {};
  /// For parity: parts that cover the bounds, each of one level.
  std::vector<std::pair<LevelId, Polyhedron>> levels = {};
  /// By player.
  std::array<Union, 2> owned = {};
  std::vector<Edge> edges = {};
  std::vector<LocationId> predecessors = {};
  /// Every cycle passes one.
  bool is_loop_head = false;
  /// Equal for locations that can reach each other.
  std::uint32_t component = 0;
  /// The data of an early state here, or near one.
  polyhedra::Point sample = {};
};

/// The locations that a forward pass over intervals can reach. They are numbered so that, cycles aside,
/// successors come first: in that order an attractor crosses a whole path in one sweep.
class ControlGraph : Pinned {
 public:
  /// Explored, with as many control variables as it can bear. See `control_candidates` for `periods`. Keeps
  /// references to the other arguments. Throws GaveUp if the game does not suit polyhedra.
  static std::unique_ptr<ControlGraph> of(const Game& game, const Terms& periods, Budget& budget);

  ControlGraph(const Game& game, Terms control, Budget& budget)
      : space_(budget), layout_(game, std::move(control), space_, budget), transitions_(layout_, space_) {}

  /// Finds the locations. False if they are too many.
  bool explore();

  Space& space() { return space_; }
  [[nodiscard]] const Layout& layout() const { return layout_; }
  [[nodiscard]] const Game& game() const { return layout_.game(); }
  [[nodiscard]] LocationId size() const { return static_cast<LocationId>(locations_.size()); }
  const Location& operator[](LocationId location) const { return locations_[location]; }

  /// In order. Without a component, all.
  [[nodiscard]] const std::vector<LocationId>& locations_in(std::optional<std::uint32_t> component) const {
    return members_[component.value_or(0)];
  }

  /// From the lowest up. There are none unless the goal is parity.
  [[nodiscard]] const std::vector<Level>& levels() const { return levels_; }
  /// Who has to leave the highest level for good, or to reach the targets.
  [[nodiscard]] Player grower() const {
    return levels_.empty() ? attacker(game()) : graph::opponent(levels_.back().favoured);
  }

  /// The states at a location, within its bounds, whose data satisfy `data`.
  [[nodiscard]] Term term_of(LocationId location, const Term& data) const;

 private:
  void sort_locations();
  void find_components();
  void find_levels();

  Space space_;
  Layout layout_;
  Transitions transitions_;
  std::vector<Location> locations_;
  /// By component; those count from 1, and all locations come first.
  std::vector<std::vector<LocationId>> members_;
  std::vector<Level> levels_;
};

}  // namespace haven::model::polyhedral
