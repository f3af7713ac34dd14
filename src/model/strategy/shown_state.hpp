// What a person is shown of a state.
#pragma once

#include <string>

#include "model/game.hpp"

namespace haven::model {

/// The states at which a play ends, won by this player, whether or not there is a move.
Term ends_for(const Game& game, Player winner);

/// The variables that a reader has added to watch a formula. They mean nothing to the user.
Terms monitor_variables(const Game& game);

/// The state's variables, without those and without one that only keeps the turn.
Terms shown_variables(const Game& game);

/// The states that `set` has when the monitor is at its start, which is where a play from them would begin.
Term with_fresh_monitor(const Game& game, const Term& set);

/// Like `values_text`, but a long number is rounded, and has a `~` before it.
std::string short_values_text(const Game& game, const Terms& variables, const Values& values);

/// The same for those of `variables` that differ, with each element of an array on its own.
std::string changes_text(const Game& game, const Terms& variables, const Values& before, const Values& after);

}  // namespace haven::model
