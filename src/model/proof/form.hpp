// What a proof by sets has to look like. These conditions need no solver, and the checker and the obligations
// both start with them.
#pragma once

#include "model/proof/family.hpp"

namespace haven::model {

/// The stages or the layers of a proof that has either.
Stages stages_of(const Proof& proof);

/// The step of a descent that starts at `rank`. `start` is its starting rank's variable.
Term step_at(const Stage& descent, const Term& start, const Term& rank);

/// The certificate must be no StateList. Throws InputError if the game's priorities have no bound.
std::optional<std::string> flaw_in_form(const Game& game, const Certificate& certificate);

/// Leaves out those of its certificate, which are about the restricted game.
std::optional<std::string> flaw_in_form(const Game& game, const Case& one);

}  // namespace haven::model
