#pragma once

#include <functional>

#include "model/proof/certificate.hpp"

namespace haven::model {

/// What it takes to play by a proof, whatever its form. Copying it copies its memory of the play.
struct Strategy {
  Player winner = 0;
  /// An initial state that the winner wins.
  Values start;
  /// Whether the proof shows that the winner wins from this state.
  std::function<bool(const Values&)> covers;
  /// Called at each state of the play. The winner must move into this set; for the loser, it has all his
  /// moves.
  std::function<Term(const Values&)> next_set;
};

/// Keeps references to `game` and `certificate`.
Strategy strategy_of(const Game& game, const Certificate& certificate, Budget& budget);

}  // namespace haven::model
