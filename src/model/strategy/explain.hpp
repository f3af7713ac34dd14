#pragma once

#include <string>

#include "model/proof/certificate.hpp"

namespace haven::model {

/// For a person: a winning region in the game's own syntax, or a play that player 0 loses.
std::string explain(const Game& game, const Certificate& certificate, Budget& budget);

/// Lines on a play that the attacker wins, which starts with these states.
std::string describe_forced_play(const Game& game, const std::vector<Values>& states, Budget& budget);

}  // namespace haven::model
