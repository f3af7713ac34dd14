#pragma once

#include "model/proof/stages.hpp"

namespace haven::model {

/// Follows one play through the stages of a proof. It has memory: the loops that the play is in.
class StageStrategy {
 public:
  /// Keeps references to both arguments.
  StageStrategy(const Game& game, const Stages& stages)
      : game_(&game), loops_{{&stages, terms::truth(false), {}}} {}

  /// The set into which the play goes next from `state`, which must be the next of the play and no target.
  /// The winner has to move there, and the loser cannot help it.
  Term next_set(Values state);

 private:
  struct Loop {
    const Stages* stages;
    /// Where it is over.
    Term goal;
    /// Of the enclosing descents, at their starts.
    Values ranks;
  };

  const Game* game_;
  std::vector<Loop> loops_;
};

}  // namespace haven::model
