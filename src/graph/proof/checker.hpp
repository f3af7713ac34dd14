#pragma once

#include <optional>
#include <string>

#include "graph/proof/certificate.hpp"

namespace haven::graph {

/// The first condition that the certificate breaks, with a vertex; nothing if it proves the regions that it
/// lists.
std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget);

}  // namespace haven::graph
