// Why a play is lost, or a move is not available, in the user's own words where the reader has kept them.
#pragma once

#include <string>

#include "model/strategy/sample_play.hpp"

namespace haven::model {

/// What follows the play's last state, such as "which is unsafe: it breaks 'safe x < 5'".
std::string ending_text(const Game& game, const SamplePlay& play);

/// Why a play that ends in these states is lost, if it breaks no `safe` line but a guarantee. Else empty.
std::string failed_guarantee_text(const Game& game, const std::vector<Values>& last_states);

/// The first few lines of the goal, each in quotes. Empty if they are not known.
std::string goal_text(const Game& game);

/// What follows the name of a move that is not available, such as "needs x > 0". `values` has the state, and
/// the arguments too unless none would do.
std::string obstacle_text(const Game& game, const Move& move, const Values& values);

}  // namespace haven::model
