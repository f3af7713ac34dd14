#pragma once

#include "model/engines/polyhedra/control_graph.hpp"
#include "model/proof/stages.hpp"
#include "polyhedra/region.hpp"

namespace haven::model::polyhedral {

using FactId = polyhedra::Region::Tag;
using FactIds = std::vector<FactId>;

/// The rank of a loop is the largest of some affine functions.
struct Ranking {
  std::vector<Affine> pieces;
  /// How far it falls each time round. It may depend on the rank at the start.
  Affine step;
  /// It is the least of them instead.
  bool is_least = false;
};

/// That a player wins from some states, given earlier facts.
struct Fact {
  /// As for a Stage. Without one, the states are within those of the facts that it needs, or are the goal.
  std::optional<Stage::Kind> kind;
  std::vector<std::pair<LocationId, Union>> states;
  FactIds needs = {};
  /// How many descents and recurrences enclose it.
  std::size_t depth = 0;
  /// Neighbouring facts with the same number need only earlier ones, or each other's states, and make one
  /// stage.
  std::size_t batch = 0;
  /// Of a descent or a recurrence, whose inner facts run from here up to itself.
  FactId first_inner = 0;
  Ranking ranking = {};
  /// Of a recurrence.
  LevelId level = 0;
};

/// The stage in which a player stays in `set`, and by `inner` keeps coming back to a level.
Stage recurrence(const Term& set, const Level& level, Stages inner, const Game& game);

/// All that an attractor has shown, with what each step rested on. A proof mostly needs a small part of that.
class Derivation {
 public:
  FactId add(Fact fact) {
    facts_.push_back(std::move(fact));
    return size() - 1;
  }
  [[nodiscard]] FactId size() const { return static_cast<FactId>(facts_.size()); }
  const Fact& operator[](FactId fact) const { return facts_[fact]; }
  void truncate(FactId size) { facts_.resize(size); }

  /// Stages that prove these facts, which are at this depth.
  [[nodiscard]] Stages stages(const FactIds& wanted, const ControlGraph& graph, std::size_t depth = 0) const;

 private:
  [[nodiscard]] Stages stages(FactId first, FactId end, std::size_t depth, const std::vector<bool>& is_needed,
                              const ControlGraph& graph) const;

  std::deque<Fact> facts_;
};

}  // namespace haven::model::polyhedral
