#pragma once

#include "circuit/proof/certificate.hpp"

namespace haven::circuit {

/// The first condition that the certificate breaks, with a witness. It trusts CaDiCaL, and no engine.
std::optional<std::string> find_flaw(const Game& game, const Certificate& certificate, Budget& budget);

}  // namespace haven::circuit
