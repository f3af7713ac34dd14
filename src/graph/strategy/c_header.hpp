#pragma once

#include "graph/proof/certificate.hpp"

namespace haven::graph {

/// Player 0's strategy as a C header with `PREFIX_pick` and `PREFIX_is_safe`. She must be the certificate's
/// winner. With `demands_progress`, only her own move is safe, unless the objective is safety.
std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix,
                 bool demands_progress);

}  // namespace haven::graph
