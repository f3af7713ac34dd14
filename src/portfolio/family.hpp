#pragma once

#include "model/proof/family.hpp"
#include "portfolio/member.hpp"
#include "portfolio/task.hpp"

namespace haven::portfolio {

/// The default time limit. The search may never end, and what it has found is worth having.
constexpr double seconds_for_free_parameters = 15;

/// Null unless the game has free parameters.
const model::Game* as_family(const AnyGame& game);

/// Solves a game with free parameters. At a limit it answers with what it has decided. Keeps a reference to
/// `task`, and throws InputError if that does not fit.
Member family_member(const Task& task);

/// What checked cases show, in short terms that are checked too.
model::Conditions plain_conditions(const model::Game& game, const model::Cases& cases, Budget& budget);

}  // namespace haven::portfolio
