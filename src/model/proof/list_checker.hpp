#pragma once

#include <optional>
#include <string>

#include "model/proof/certificate.hpp"

namespace haven::model {

/// The first condition that the list breaks, with a state; nothing if it proves that `winner` wins.
std::optional<std::string> find_flaw_in_list(const Game& game, Player winner, const StateList& list,
                                             Budget& budget);

}  // namespace haven::model
