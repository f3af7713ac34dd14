#pragma once

#include "sizes/proof/certificate.hpp"

namespace haven::sizes {

/// Player 0's strategy in a game of safety, for all the sizes that she wins.
std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix, Budget& budget);

}  // namespace haven::sizes
