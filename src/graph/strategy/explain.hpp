#pragma once

#include <string>

#include "graph/proof/certificate.hpp"

namespace haven::graph {

/// For a person: both regions, and a play that player 0 loses if she does.
std::string explain(const Game& game, const Certificate& certificate, Budget& budget);

}  // namespace haven::graph
