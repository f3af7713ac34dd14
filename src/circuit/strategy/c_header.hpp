#pragma once

#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// Player 0's strategy as a C header with `PREFIX_pick` and `PREFIX_is_safe`. She must be the certificate's
/// winner. The certificate must have a function for each control.
std::string to_c(const Game& game, const Certificate& certificate, std::string_view prefix);

}  // namespace haven::circuit
