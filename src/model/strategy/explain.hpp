#pragma once

#include <string>

#include "model/proof/certificate.hpp"
#include "model/strategy/sample_play.hpp"

namespace haven::model {

/// For a person: a winning region in the game's own syntax, or a play that player 0 loses.
std::string explain(const Game& game, const Certificate& certificate, Budget& budget);

/// Lines with the moves, and with why the loser has lost.
std::string describe_play(const Game& game, const SamplePlay& play);

/// Lines on a set of states from which this player wins.
std::string describe_region(const Game& game, Player winner, const Term& set);
/// How they end if the set has all states.
constexpr std::string_view from_everywhere = "from every state.\n";

}  // namespace haven::model
