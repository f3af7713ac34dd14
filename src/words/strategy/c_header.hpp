#pragma once

#include "words/proof/certificate.hpp"

namespace haven::words {

/// Player 0's strategy as a C header with `PREFIX_pick` and `PREFIX_is_safe`. She must be the certificate's
/// winner.
std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix);

}  // namespace haven::words
